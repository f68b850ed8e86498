//! The right of the page: the sequence diagram, its exports, and the run's cost.

mod cost;
mod growth;
mod sequence;

use helambda::playground::protocol::{Diagram, Frame, Request, Response};
use yew::prelude::*;

use super::{
    ByAddress,
    panel::use_panel,
    widgets::{icon, icons, setting, switch, use_roster},
};
use crate::{
    app::Msg,
    browser, diagram,
    page::{use_answers, use_page},
    palette::Roster,
    wording::grouped,
};
use {cost::Cost, growth::Plots, sequence::Sequence};

/// Mermaid's default `maxTextSize`, in UTF-16 units.
const MERMAID_LIMIT: usize = 50_000;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub frame: Option<ByAddress<Frame>>,
    /// What to call an exported file, less the extension.
    pub name: AttrValue,
}

#[component]
pub fn Messages(Props { frame, name }: &Props) -> Html {
    let (extent, panel_buttons) = use_panel();
    html! {
        <div class={classes!("messages", "card", extent)}>
            <div class="bar"><h2>{ "Messages" }</h2>{ panel_buttons }</div>
            if let Some(frame) = frame {
                <Sequence {frame} />
                <div class="under-diagram">
                    <Cost cost={frame.cost.clone()} />
                    if !frame.groups.is_empty() {
                        <Plots groups={frame.groups.clone()} revision={frame.revision} />
                    }
                    <Tools {name} />
                </div>
            }
        </div>
    }
}

#[derive(Clone, Copy)]
enum Format {
    Svg,
    Mermaid,
}

#[derive(PartialEq, Properties)]
struct ToolsProps {
    name: AttrValue,
}

#[component]
fn Tools(ToolsProps { name }: &ToolsProps) -> Html {
    let (page, roster, format) = (use_page(), use_roster(), use_mut_ref(|| Format::Svg));
    let every_choice = use_state_eq(|| false);
    use_effect_with((page.clone(), *every_choice), |(page, is_on)| {
        let is_on = *is_on;
        page.adjust_view(move |view| view.every_choice = is_on);
    });
    use_answers({
        let (page, name, format) = (page.clone(), name.clone(), format.clone());
        move |answer| {
            let Response::Export { diagram, mermaid } = answer else { return };
            let outcome = match *format.borrow() {
                Format::Svg => save_picture(&name, roster.clone(), diagram),
                Format::Mermaid => save_mermaid(&name, mermaid),
            };
            outcome.unwrap_or_else(|notice| page.notify(notice));
        }
    });
    let export = |wanted, label: &'static str| {
        let format = format.clone();
        let onclick = page.on(move |_| {
            format.replace(wanted);
            Msg::Ask(Request::Export)
        });
        html! { <button class="quiet small" aria-label={format!("Export as {label}")} {onclick}>{ icon(icons::SAVE) }{ label }</button> }
    };
    let hint = "Mark every branch taken, not only those that change who talks";
    html! {
        <div class="tools">
            { switch("All choices", hint, *every_choice, setting(&every_choice, !*every_choice)) }
            { export(Format::Svg, "SVG") }
            { export(Format::Mermaid, "Mermaid") }
        </div>
    }
}

/// These fail with what the user should know, even if the file was saved.
fn save_picture(name: &str, roster: Roster, rows: &Diagram) -> Result<(), String> {
    browser::download(&format!("{name}.svg"), "image/svg+xml", diagram::standalone(roster, rows).as_str())?;
    if rows.rows.len() < rows.total_rows as usize {
        let (kept, all) = (grouped(rows.rows.len()), grouped(rows.total_rows));
        return Err(format!("The picture holds {kept} of the diagram's {all} rows."));
    }
    Ok(())
}

fn save_mermaid(name: &str, text: &str) -> Result<(), String> {
    browser::download(&format!("{name}.mmd"), browser::ANY_FILE, text)?;
    match text.encode_utf16().count() {
        ..=MERMAID_LIMIT => Ok(()),
        length => Err(format!(
            "The file has {} characters, and Mermaid draws at most {} unless its maxTextSize is raised. Go back to \
             an earlier step to export less.",
            grouped(length),
            grouped(MERMAID_LIMIT)
        )),
    }
}
