//! Going back and then forward changes nothing that the page shows.

use helambda::playground::Session;
use helambda::playground::protocol::{
    Action, Document, Frame, Pane, Request, Response, RunStatus, Track, ViewOptions,
};

use crate::generate::tape::Tape;
use crate::runner::{ALL, Verdict, for_all};

const SIZE: usize = 4;
const JUMPS: usize = 3;

#[test]
fn every_moment_looks_the_same_when_it_is_revisited() {
    for_all(ALL, SIZE, |generated, tape| {
        revisit(&format!("{}{}", generated.declarations, generated.main), JUMPS, tape)
    });
}

#[test]
fn every_moment_of_the_choreography_looks_the_same_when_it_is_revisited() {
    for_all(ALL, SIZE, |generated, tape| {
        let view = ViewOptions { central: true, exact: tape.one_in(2), ..ViewOptions::default() };
        let mut page = Page::open(&format!("{}{}", generated.declarations, generated.main), view);
        let mut frames = vec![page.act(Action::Reset)];
        while frames.last().unwrap().status == RunStatus::Running {
            frames.push(page.act(Action::LocalStep));
        }
        page.jump_about(&frames, JUMPS, tape)
    });
}

/// Generated runs are mostly too short to pass a checkpoint.
#[test]
fn a_long_run_looks_the_same_across_its_checkpoints() {
    let source = "
        def rally[a][b](n : Int@[a, b]) : Int@[a, b] = if n == 0 then 0 else rally[b][a](com[a][a, b] (n - 1));
        (rally[p][q](40), rally[r][s](45))";
    for seed in 0..2 {
        let mut random = fastrand::Rng::with_seed(seed);
        let choices: Vec<_> = std::iter::repeat_with(|| random.u8(..)).take(4_000).collect();
        revisit(source, 20, &mut Tape::new(&choices)).unwrap();
    }
}

fn revisit(source: &str, jumps: usize, tape: &mut Tape) -> Verdict {
    let view = ViewOptions { rewritten: tape.one_in(3), exact: tape.one_in(4), ..ViewOptions::default() };
    let mut page = Page::open(source, view);
    let mut frames = vec![page.act(Action::Reset)];
    page.play_on(&mut frames, tape)?;
    page.jump_about(&frames, jumps, tape)?;

    // Another future, from some moment in the first half, must leave the past as it was.
    let fork = tape.below(frames.len().div_ceil(2));
    frames.truncate(fork + 1);
    page.act(Action::Seek(fork as u32));
    page.play_on(&mut frames, tape)?;
    page.jump_about(&frames, jumps, tape)
}

pub struct Page(Session);

impl Page {
    pub fn open(source: &str, view: ViewOptions) -> Self {
        let mut session = Session::default();
        session.handle(Request::View(view));
        session.handle(Request::Load(Document { source: source.to_owned(), ..Document::default() }));
        Self(session)
    }

    /// The frame that an action leads to, less what it says of the steps ahead.
    pub fn act(&mut self, action: Action) -> Frame {
        let mut responses = self.0.handle(Request::Act(action));
        while self.0.is_busy() {
            responses.extend(self.0.work());
        }
        let Some(Response::Frame(frame)) = responses.pop() else { panic!("{action:?} gave no frame") };
        let panes = frame.panes.iter().map(|pane| Pane { is_next: false, ..pane.clone() }).collect();
        Frame { track: Track::default(), panes, ..*frame }
    }

    pub fn play_on(&mut self, frames: &mut Vec<Frame>, tape: &mut Tape) -> Verdict {
        while let Some(choice) =
            tape.pick(frames.last().unwrap().choices.iter().filter(|choice| choice.enabled))
        {
            let frame = self.act(choice.action);
            ensure_same!(frame.step as usize, frames.len(), "the step after a choice");
            frames.push(frame);
        }
        ensure!(frames.last().unwrap().status != RunStatus::Running, "a running network offers no step");
        Ok(())
    }

    fn jump_about(&mut self, frames: &[Frame], jumps: usize, tape: &mut Tape) -> Verdict {
        for _ in 0..jumps {
            let step = tape.below(frames.len());
            let mut moves = vec![(Action::Seek(step as u32), step)];
            if step > 0 {
                moves.extend([(Action::StepBack, step - 1), (Action::StepForward, step)]);
            }
            for (action, step) in moves {
                ensure_same!(self.act(action), frames[step], "after {action:?}, step {step}");
            }
            if step + 1 < frames.len() {
                let action = tape.pick([Action::NextMessage, Action::StepForward]).unwrap();
                let ahead = self.act(action);
                ensure_same!(
                    Some(&ahead),
                    frames.get(ahead.step as usize),
                    "after {action:?} from {step}, the frame"
                );
                ensure_same!(self.act(Action::Back), frames[step], "after {action:?} and Back, step {step}");
            }
        }
        Ok(())
    }
}
