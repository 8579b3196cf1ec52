//! Whether the spec is unrealizable, for a thread that waits for the two cores to find that out.

use std::time::Duration;

use ltlskel_bdd::budget;
use ltlskel_model::{Conflicts, Event, Question, Realizability};
use parking_lot::{Condvar, Mutex};

/// How often a waiting thread looks at its limits.
const PATIENCE: Duration = Duration::from_millis(20);

#[derive(Default)]
pub(super) struct Outlook {
    /// It is also false once the question has been given up.
    is_unrealizable: Mutex<Option<bool>>,
    changed: Condvar,
}

impl Outlook {
    pub(super) fn observe(&self, event: &Event) {
        let is_unrealizable = match event {
            Event::Realizability(Realizability::Unrealizable(_))
            | Event::Conflicts(Conflicts::Found(_)) => true,
            Event::Realizability(_) | Event::Ended(Question::Realizability, _) => false,
            _ => return,
        };
        self.is_unrealizable.lock().get_or_insert(is_unrealizable);
        self.changed.notify_all();
    }

    /// Waits for the answer. Realizability must be asked for.
    pub(super) fn is_unrealizable(&self) -> bool {
        let mut known = self.is_unrealizable.lock();
        loop {
            if let Some(answer) = *known {
                return answer;
            }
            self.changed.wait_for(&mut known, PATIENCE);
            budget::check();
        }
    }
}
