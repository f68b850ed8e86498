//! `helambda fmt`, and what it does to files. The style and its properties are tested beside the formatter.

use std::fs;
use std::path::Path;

use crate::support::{Output, helambda};

const UNTIDY: &str = "let  x=\"🙂\"@p; x";
const TIDY: &str = "let x = \"🙂\"@p;\nx\n";

fn fmt(flags: &[&str], paths: &[&Path]) -> Output {
    let paths = paths.iter().map(|path| path.to_str().unwrap());
    helambda(&["fmt"].into_iter().chain(flags.iter().copied()).chain(paths).collect::<Vec<_>>(), "")
}

#[test]
fn standard_input_is_printed_formatted_or_not_at_all() {
    let output = helambda(&["fmt", "-"], UNTIDY);
    assert_eq!((output.exit, &*output.out), (0, TIDY));
    let output = helambda(&["fmt", "-"], "let x = 1 in x");
    assert!(output.exit == 1 && output.out.is_empty() && output.err.starts_with("error[syntax]"));
    assert_eq!([UNTIDY, TIDY].map(|text| helambda(&["fmt", "--check", "-"], text).exit), [1, 0]);
}

#[test]
fn each_file_is_formatted_whatever_is_wrong_with_the_others() {
    let folder = tempfile::tempdir().unwrap();
    let [broken, missing, untidy, tidy] = ["a", "b", "c", "d"].map(|name| folder.path().join(name));
    for (path, text) in [(&broken, "let  x = ("), (&untidy, UNTIDY), (&tidy, TIDY)] {
        fs::write(path, text).unwrap();
    }
    let read = |path| fs::read_to_string(path).unwrap();
    let written = fs::metadata(&tidy).unwrap().modified().unwrap();

    let checked = fmt(&["--check"], &[&untidy, &tidy]);
    assert_eq!((checked.exit, checked.out), (1, format!("{} is not formatted\n", untidy.display())));
    assert_eq!(read(&untidy), UNTIDY);

    let output = fmt(&[], &[&broken, &missing, &untidy, &tidy]);
    assert!(output.exit == 2 && output.err.contains("error[syntax]") && output.err.contains("cannot read"));
    assert_eq!([read(&broken), read(&untidy)], ["let  x = (", TIDY]);
    assert_eq!(fs::metadata(&tidy).unwrap().modified().unwrap(), written);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
    assert_eq!([fmt(&[], &[&broken]).exit, fmt(&["--check"], &[&untidy, &tidy]).exit], [1, 0]);
}

#[test]
fn a_file_keeps_its_encoding_its_mark_and_its_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        |text| text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ];
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    for (encode, mark) in encodings.into_iter().flat_map(|encode| [(encode, ""), (encode, "\u{feff}")]) {
        fs::write(&file, encode(&format!("{mark}{UNTIDY}\r\n"))).unwrap();
        assert_eq!(fmt(&[], &[&file]).exit, 0);
        assert_eq!(fs::read(&file).unwrap(), encode(&format!("{mark}{}", TIDY.replace('\n', "\r\n"))));
    }
    fs::write(&file, b"\"caf\xe9\"  @p").unwrap();
    assert!(fmt(&[], &[&file]).err.starts_with("error[encoding]"));
    assert_eq!(fs::read(&file).unwrap(), b"\"caf\xe9\"  @p");
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_permissions_are_kept_and_heeded() {
    use std::os::unix::fs::{PermissionsExt as _, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [target, link] = ["target.hel", "link.hel"].map(|name| folder.path().join(name));
    fs::write(&target, UNTIDY).unwrap();
    symlink(&target, &link).unwrap();
    for (mode, exit, text) in [(0o444, 2, UNTIDY), (0o751, 0, TIDY)] {
        fs::set_permissions(&target, fs::Permissions::from_mode(mode)).unwrap();
        assert_eq!(fmt(&[], &[&link]).exit, exit);
        assert_eq!(fs::read_to_string(&target).unwrap(), text);
        assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, mode);
        assert!(link.is_symlink());
    }
}
