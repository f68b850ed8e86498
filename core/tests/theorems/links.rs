//! A link, which holds only the order of messages, opens at the very step where it was made.

use helambda::playground::Session;
use helambda::playground::protocol::{Action, Document, Frame, Opened, Request, Response};

use crate::runner::{ALL, for_all};

const SIZE: usize = 4;
const LINKS: usize = 3;

fn frame_after(session: &mut Session, request: Request) -> Frame {
    let mut responses = session.handle(request);
    while session.is_busy() {
        responses.extend(session.work());
    }
    let Some(Response::Frame(frame)) = responses.pop() else { panic!("no frame") };
    *frame
}

#[test]
fn a_link_opens_at_the_step_where_it_was_made() {
    for_all(ALL, SIZE, |generated, tape| {
        let (mut page, mut other) = (Session::default(), Session::default());
        let source = format!("{}{}", generated.declarations, generated.main);
        let mut end = frame_after(&mut page, Request::Load(Document { source, ..Document::default() }));
        while let Some(action) =
            tape.pick(end.choices.iter().filter(|choice| choice.enabled).map(|choice| choice.action))
        {
            end = frame_after(&mut page, Request::Act(action));
        }
        let steps = [(); LINKS].map(|()| tape.below(end.step as usize + 1) as u32);
        for step in steps.into_iter().chain([end.step]) {
            let made = frame_after(&mut page, Request::Act(Action::Seek(step)));
            let Some(Response::Shared(Ok(link))) = page.handle(Request::Share).pop() else {
                panic!("no link")
            };
            ensure!(link.starts_with("#v2="), "{link} is not v2");
            let Some(Response::Opened(Ok(Opened::Document(document)))) =
                other.handle(Request::OpenLink(link)).pop()
            else {
                panic!("it does not open")
            };
            let shown = |frame: Frame| {
                (
                    frame.step,
                    frame.status,
                    frame.panes,
                    frame.last_step,
                    frame.cost,
                    frame.problem,
                    frame.notice,
                )
            };
            ensure_same!(shown(frame_after(&mut other, Request::Load(document))), shown(made), "step {step}");
        }
        Ok(())
    });
}
