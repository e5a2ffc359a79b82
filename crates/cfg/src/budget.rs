//! Limits on work. They count steps and not seconds, so that one grammar always gives the same result.

/// The steps that are left.
pub struct Budget(pub usize);

/// A budget ran out, or something grew past its limit.
pub struct TooLarge;

impl Budget {
    /// Takes `steps`. If too few are left, it takes them all and fails.
    pub fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        let suffices = steps <= self.0;
        self.0 = self.0.saturating_sub(steps);
        if suffices { Ok(()) } else { Err(TooLarge) }
    }
}
