//! One frame: the title line, the panes, the timeline, the key bar, and whatever lies over them.

mod bars;
mod overlays;
mod timeline;

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};

use super::app::App;
use super::pad::Pad;
use super::sheet::{Memory, Pane, Sheet, Target, View};
use super::stage::Stage;
use super::theme::Role;

/// Below this there is room for nothing but a line of text.
const SMALLEST: (usize, usize) = (24, 7);

impl App {
    pub(super) fn draw(&mut self, frame: &mut Frame<'_>) {
        // Drawing reads the whole app and writes only to its memory.
        let mut memory = std::mem::take(&mut self.memory);
        memory.targets.clear();
        memory.is_animating = false;
        let theme = self.settings.theme.clone();
        let mut screen = Pad::new(frame.buffer_mut(), &theme);
        screen.clear();

        let (width, height) = (screen.width(), screen.height());
        let line = |screen: &Pad<'_>, y: usize| screen.rect(0, y, width, 1);
        let (top, bottom) = (line(&screen, 0), line(&screen, height.saturating_sub(1)));
        if width >= SMALLEST.0 && height >= SMALLEST.1 {
            let body = screen.rect(0, 1, width, height - 3);
            self.draw_panes(&mut screen, body, &mut memory);
            bars::title(&mut screen.within(top), self);
            let timeline = line(&screen, height - 2);
            timeline::draw(&mut screen.within(timeline), self, &mut memory);
            bars::keys(&mut screen.within(bottom), self);
        } else {
            bars::cramped(&mut screen, self);
        }
        overlays::popup(&mut screen, self, &mut memory);
        let cursor = overlays::prompt_and_notice(&mut screen, self);

        theme.finish(frame.buffer_mut());
        cursor.into_iter().for_each(|position| frame.set_cursor_position(position));
        memory.reveals_cursor = false;
        self.memory = memory;
    }

    fn draw_panes(&mut self, screen: &mut Pad<'_>, body: Rect, memory: &mut Memory) {
        let session = self.debugger.session();
        let stage = Stage::of(session.program.language());
        let layout = (stage.layout)(session, screen.area.as_size());
        let panes = layout.panes();
        if !panes.contains(&self.focus) {
            self.focus = stage.main;
        }
        let placed = if self.is_zoomed { vec![(self.focus, body)] } else { layout.arrange(body, self.focus) };
        self.panes = panes;

        let transition = self.transition.as_ref().map(|transition| (&*transition.from, transition.done));
        let view = View { session, recall: self.debugger.recall(), transition };
        for (pane, area) in placed {
            draw_pane(&mut screen.within(area), pane, &view, memory, pane == self.focus);
        }
    }
}

fn draw_pane(pad: &mut Pad<'_>, pane: &'static Pane, view: &View<'_>, memory: &mut Memory, is_focused: bool) {
    memory.targets.push((pad.area, Target::Pane(pane)));
    let inside = pad.within(pad.area.inner(Margin::new(2, 1)));
    let (name, title) = (pane.name, pane.name.into());
    let mut sheet =
        Sheet { pad: inside, view, memory, name, title, note: String::new(), overflow: [false; 2] };
    (pane.draw)(&mut sheet);
    let Sheet { title, note, overflow, .. } = sheet;
    pad.frame(&title, &note, is_focused);

    let (x, bottom) = (pad.width().saturating_sub(1), pad.height().saturating_sub(2));
    for (y, arrow, _) in
        [(1, '▴', overflow[0]), (bottom, '▾', overflow[1])].into_iter().filter(|(_, _, is_more)| *is_more)
    {
        pad.glyph(x, y, arrow, Role::Strong);
    }
}
