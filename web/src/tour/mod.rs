//! The tour: short lessons, each with a task that is checked by running the learner's text.

mod lessons;

use helambda::playground::protocol::{Learns, Request, RunStatus, Trial};
pub use lessons::LESSONS;

use crate::storage;

const KEY: &str = "lessons-passed";

/// In the prose, backticks mark code.
pub struct Lesson {
    /// Stored with drafts and progress, so it never changes.
    pub id: &'static str,
    pub title: &'static str,
    pub text: &'static str,
    pub task: &'static str,
    pub starter: &'static str,
    /// The edit that solves it: this text of the starter, replaced by that.
    pub solution: (&'static str, &'static str),
    /// A party that must learn nothing of the others' secrets.
    kept_from: Option<&'static str>,
    cases: &'static [Case],
}

/// What a solution does on some inputs. Each lesson has several, so that a constant is no solution.
struct Case {
    inputs: &'static [(&'static str, &'static str)],
    results: &'static [(&'static str, &'static str)],
    /// Each as `sender → recipient, recipient`, then `: value` if that matters. The order of recipients does not.
    messages: &'static [&'static str],
}

/// The lessons that have been passed, by id.
#[derive(Clone)]
pub struct Progress(Vec<String>);

/// A lesson, with its place in the tour.
pub fn find(id: &str) -> Option<(usize, &'static Lesson)> {
    LESSONS.iter().enumerate().find(|(_, lesson)| lesson.id == id)
}

impl Progress {
    pub fn restore() -> Self {
        Self(storage::get(KEY).unwrap_or_default().split_whitespace().map(str::to_owned).collect())
    }

    pub fn has_passed(&self, lesson: &Lesson) -> bool {
        self.0.iter().any(|id| id == lesson.id)
    }

    pub fn first_unpassed(&self) -> &'static Lesson {
        LESSONS.iter().find(|lesson| !self.has_passed(lesson)).unwrap_or(&LESSONS[0])
    }

    pub fn pass(&mut self, lesson: &Lesson) {
        if !self.has_passed(lesson) {
            self.0.push(lesson.id.to_owned());
            storage::set(KEY, &self.0.join(" "));
        }
    }
}

impl Lesson {
    pub fn trial(&self, source: &str) -> Request {
        let inputs =
            |case: &Case| case.inputs.iter().map(|&(name, value)| (name.into(), value.into())).collect();
        Request::Try {
            source: source.to_owned(),
            inputs: self.cases.iter().map(inputs).collect(),
            observer: self.kept_from.map(str::to_owned),
        }
    }

    /// Passed, or what is still wrong.
    pub fn judge(&self, trials: &[Trial]) -> Result<(), String> {
        self.cases.iter().enumerate().try_for_each(|(index, case)| {
            case.judge(trials.get(index).ok_or("The program could not be tried.")?)
        })?;
        let Some(observer) = self.kept_from else { return Ok(()) };
        let learns = trials.first().map_or(&[][..], |trial| &trial.learns);
        match learns.iter().find(|(_, learns)| *learns != Learns::Nothing) {
            _ if learns.is_empty() => {
                Err("Keep the input's range, and keep the draws small enough to search.".into())
            }
            Some((secret, Learns::Everything)) => Err(format!("{observer} can work out `{secret}`.")),
            Some((secret, _)) => {
                Err(format!("{observer} still learns something of `{secret}`. Secrets shows how."))
            }
            None => Ok(()),
        }
    }
}

impl Case {
    fn judge(&self, trial: &Trial) -> Result<(), String> {
        if trial.error_codes == ["bad-input"] {
            return Err(
                "Keep the `input` declaration: the check runs the program with other values for it.".into()
            );
        }
        if trial.status.is_none() {
            return Err("The program has errors. They are listed under the editor.".into());
        }
        let inputs: Vec<_> = self.inputs.iter().map(|(name, value)| format!("`{name} = {value}`")).collect();
        let fail = |fault: String| Err(format!("With {}, {fault}.", inputs.join(" and ")));
        if trial.status != Some(RunStatus::Finished) {
            return fail("the run does not finish".to_owned());
        }
        for &(party, wanted) in self.results {
            let found = trial.results.get(party).map_or("⊥", String::as_str);
            if found != wanted {
                return fail(format!("{party} should end with `{wanted}`, but ends with `{found}`"));
            }
        }
        let sent = &trial.messages;
        let is_as_wanted = |((from, to, value), wanted): (&(String, Vec<String>, String), &&str)| {
            let (route, carried) = wanted.split_once(": ").unwrap_or((wanted, value));
            let (sender, recipients) = route.split_once(" → ").unwrap_or_default();
            let recipients: Vec<_> = recipients.split(", ").collect();
            from == sender
                && value == carried
                && to.len() == recipients.len()
                && to.iter().all(|name| recipients.contains(&name.as_str()))
        };
        if sent.len() != self.messages.len() || !sent.iter().zip(self.messages).all(is_as_wanted) {
            let shows_values = self.messages.iter().any(|wanted| wanted.contains(": "));
            let describe = |(from, to, value): &(String, Vec<String>, String)| {
                let route = format!("{from} → {}", to.join(", "));
                if shows_values { format!("{route}: {value}") } else { route }
            };
            let sent: Vec<_> = sent.iter().map(describe).collect();
            let sent: Vec<_> = sent.iter().map(String::as_str).collect();
            return fail(format!(
                "the messages should be {}, but are {}",
                listed(self.messages),
                listed(&sent)
            ));
        }
        Ok(())
    }
}

fn listed(routes: &[&str]) -> String {
    if routes.is_empty() {
        return "none".to_owned();
    }
    format!("`{}`", crate::wording::shortened(&routes.join("; "), 100))
}

#[cfg(test)]
mod tests {
    use helambda::playground::{Session, protocol::Response};

    use super::*;

    fn verdict(lesson: &Lesson, source: &str) -> Result<(), String> {
        let mut session = Session::default();
        let mut responses = session.handle(lesson.trial(source));
        while session.is_busy() {
            responses.extend(session.work());
        }
        let [Response::Trial(trials)] = &responses[..] else { panic!("{responses:?}") };
        lesson.judge(trials)
    }

    #[test]
    fn every_starter_fails_and_every_solution_passes() {
        for lesson in LESSONS {
            assert!(verdict(lesson, lesson.starter).is_err(), "{}", lesson.id);
            let (before, after) = lesson.solution;
            assert_eq!(lesson.starter.matches(before).count(), 1, "{}", lesson.id);
            assert_eq!(verdict(lesson, &lesson.starter.replace(before, after)), Ok(()), "{}", lesson.id);
        }
    }

    #[test]
    fn a_message_that_carries_too_much_is_shown_with_its_value() {
        let (_, lesson) = find("local-definitions").unwrap();
        assert_eq!(
            verdict(lesson, lesson.starter).unwrap_err(),
            "With `marks = list(49, 50, 99)`, the messages should be `teacher → office: 2`, \
                but are `teacher → office: list(49, 50, 99)`."
        );
    }

    #[test]
    fn a_secret_is_not_kept_by_a_biased_key_or_by_dropping_its_range() {
        let (_, lesson) = find("secrets").unwrap();
        let with = |key: &str| lesson.starter.replace("bob] 1", &format!("bob] random[ann]({key})"));
        assert!(verdict(lesson, &with("4")).unwrap_err().starts_with("relay still learns something"));
        assert_eq!(verdict(lesson, &with("6")), Ok(()));
        assert!(
            verdict(lesson, &with("3").replace(" in 0..2", ""))
                .unwrap_err()
                .starts_with("Keep the input's range")
        );
    }

    #[test]
    fn dropping_the_input_is_not_called_an_error_in_the_program() {
        assert!(verdict(&LESSONS[1], "com[alice][bob] 21").unwrap_err().starts_with("Keep the `input`"));
    }

    #[test]
    fn a_constant_answer_is_told_which_input_it_fails_on() {
        assert_eq!(
            verdict(&LESSONS[1], "input secret : Int@[alice] = 20; com[alice][bob] 21").unwrap_err(),
            "With `secret = 4`, bob should end with `5`, but ends with `21`."
        );
    }
}
