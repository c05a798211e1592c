//! Choosing what is proposed.

use serde_json::Value;

use super::proposer::Proposer;
use super::state::{Answer, Studio};
use super::treatment::Treatment;
use crate::Error;

impl Studio {
    /// Refuses what the command would refuse.
    pub(super) fn check_treatment(&self, treatment: Treatment) -> Result<(), Error> {
        if treatment == Treatment::Tidied {
            self.document().tidy_target(self.disk.target.clone())?;
        }
        Ok(())
    }

    pub(super) fn switch_to(&mut self, treatment: Treatment) -> Answer {
        self.check_treatment(treatment).map_err(|error| error.cause().to_owned())?;
        self.proposer.treatment = treatment;
        self.propose_again()?;
        Ok(Value::Null)
    }

    /// Starts on every glyph again, after the treatment or the settings have changed.
    pub(super) fn propose_again(&mut self) -> Result<(), Error> {
        let treatment =
            Some(self.proposer.treatment).filter(|&own| self.check_treatment(own).is_ok());
        let treatment = treatment.unwrap_or(Treatment::of(&self.opened.smooth));
        let made = self.document().format_for(self.disk.forced_target(), &[]);
        let made =
            made.map(|format| self.proposer = Proposer::new(treatment, &self.opened, format));
        self.rank_all();
        made
    }
}
