//! Read-only access to the run, for the panes.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use ratatui::layout::Position;

use crate::console::cases::Suite;
use crate::debugger::{Change, Core, Extents, Heat, RecentTrace, Session, Stop};
use crate::machine::{Address, DynMachine, Effects, Step, Tally};
use crate::tui::draft::Draft;
use crate::tui::heat::HeatScale;
use crate::tui::theme::Role;

/// How long a picture's animation from one step to the next takes, unless steps come faster.
pub(in crate::tui) const TRANSITION: Duration = Duration::from_millis(350);

/// The instructions that the open panel highlights in the code.
#[derive(Default)]
pub(in crate::tui) struct Highlights {
    pub all: HashSet<Address>,
    /// The instruction of the panel's selected row.
    pub selected: Option<Address>,
}

/// How often each instruction has run, and the scale that turns a count into a shade.
#[derive(Clone, Copy)]
pub(in crate::tui) struct HeatMap<'a> {
    counts: &'a Heat,
    scale: HeatScale,
}

/// The run, as one frame shows it.
pub(in crate::tui) struct RunView<'a> {
    pub session: &'a Session,
    /// The last steps and the next one. It is `None` while a long run is under way.
    pub recent: Option<&'a RecentTrace>,
    pub extents: &'a Extents,
    /// The instruction that the user has moved the cursor to. `None` means the next instruction.
    pub cursor: Option<Address>,
    /// The time of this frame, for animations.
    pub clock: Instant,
    /// How long a picture's animation from one step to the next may take.
    pub transition: Duration,
    /// The heat map, if it is on.
    pub heat: Option<HeatMap<'a>>,
    pub lit: Highlights,
    /// Whether the theme has the characters and colours for shaded 3D shapes.
    pub can_draw_solids: bool,
    /// The program's test cases, if it has any.
    pub suite: Option<&'a Suite>,
    /// The text being edited, while the editor is open or a draft that does not load is shown.
    pub draft: Option<&'a Draft>,
    /// Whether the running program is an older text, because the draft or the file does not load.
    pub is_stale: bool,
    /// A screen cell inside the value that the user has selected with the arrow keys.
    pub selected: Option<Position>,
}

impl<'a> RunView<'a> {
    /// Returns a view of the run in `core`. The fields that `core` knows nothing of get their defaults.
    pub(in crate::tui) fn new(core: &'a Core, cursor: Option<Address>, clock: Instant) -> Self {
        Self {
            session: core.session(),
            recent: core.recent(),
            extents: core.extents(),
            cursor,
            clock,
            transition: TRANSITION,
            heat: core.heat().map(|counts| HeatMap { counts, scale: HeatScale::up_to(counts.most) }),
            lit: Highlights::default(),
            can_draw_solids: false,
            suite: None,
            draft: None,
            is_stale: false,
            selected: None,
        }
    }

    pub(in crate::tui) fn machine(&self) -> &'a dyn DynMachine {
        self.session.machine()
    }

    /// Returns the last steps, oldest first.
    pub(in crate::tui) fn steps(&self) -> impl DoubleEndedIterator<Item = &'a Step> + use<'a> {
        self.recent.into_iter().flat_map(RecentTrace::steps).map(|traced| &traced.step)
    }

    /// Returns the latest change that the user has made at the current step.
    fn current_change(&self) -> Option<&'a Change> {
        self.session.changes().iter().rfind(|change| change.step == self.session.step())
    }

    /// Returns the step that led to the current state. That can be a step of code that `exec` ran.
    pub(in crate::tui) fn last_step(&self) -> Option<&'a Step> {
        match self.current_change() {
            Some(change) => change.last_step.as_deref(),
            None => self.steps().next_back(),
        }
    }

    /// Returns the step after the current one, if it can be taken.
    pub(in crate::tui) fn next_step(&self) -> Option<&'a Step> {
        let traced = self.recent?.next()?.as_ref().ok()?;
        Some(&traced.step)
    }

    /// Returns the address of the instruction that ran last, unless the user has changed the state since.
    pub(in crate::tui) fn last_address(&self) -> Option<Address> {
        if self.current_change().is_some() {
            return None;
        }
        self.steps().next_back().map(|step| step.address)
    }

    /// Returns the effects to highlight: those of the user's latest change at this step, or else of the last step.
    pub(in crate::tui) fn effects(&self) -> &'a Effects {
        static NO_EFFECTS: Effects = Effects(Vec::new());
        match self.current_change() {
            Some(change) => &change.effects,
            None => self.last_step().map_or(&NO_EFFECTS, |step| &step.effects),
        }
    }

    /// Returns how often the instruction at `address` has run, if the heat map is on.
    pub(in crate::tui) fn tally(&self, address: Address) -> Option<Tally> {
        self.heat?.counts.profile.at(self.machine().map(), address)
    }

    pub(in crate::tui) fn heat_scale(&self) -> Option<HeatScale> {
        self.heat.map(|heat| heat.scale)
    }

    /// Returns the role that the open panel, or else the heat map, gives the instruction at `address`.
    pub(in crate::tui) fn tint(&self, address: Address) -> Option<Role> {
        if self.lit.all.contains(&address) {
            let is_selected = self.lit.selected == Some(address);
            return Some(if is_selected { Role::Selected } else { Role::Lit });
        }
        Some(self.heat_scale()?.shade(self.tally(address)?.runs))
    }

    /// Returns each stop that is set on an instruction, with the address of that instruction.
    pub(in crate::tui) fn breakpoints(&self) -> impl Iterator<Item = (Address, &'a Stop)> + use<'a> {
        self.session.stops.iter().filter_map(|(_, stop)| Some((stop.address()?, stop)))
    }
}
