//! What a decoder and an encoder are set up with.

use super::options::SetupError;
use crate::engine::code::{Source, View};
use crate::engine::decoders::engine::{Engine, Stages};
use crate::engine::settings::{Reach, Settings};
use crate::simd::{Backend, Cpu};

/// The settings and the backend.
#[derive(Clone)]
pub(crate) struct Setup<C: 'static> {
    pub settings: Settings,
    /// `None` in a constant, which cannot ask the CPU. Each call then reads what the first one found.
    cpu: Option<Option<Cpu>>,
    stages: Option<&'static Stages<C>>,
}

impl<C: Source> Setup<C> {
    /// The defaults of a static code, as a constant.
    pub const CONSTANT: Self = Self { settings: Settings::new(C::METHOD), cpu: None, stages: None };

    pub fn new() -> Self {
        let stages = if const { C::KNOWN.is_none() } { Some(Stages::ANY) } else { None };
        Self { cpu: Some(Cpu::best()), stages, ..Self::CONSTANT }
    }

    /// The same backend with other settings.
    pub fn with(&self, settings: Settings) -> Self {
        let is_own = settings.method == C::METHOD && settings.reach == Reach::Hamming;
        let stages = if const { C::KNOWN.is_some() } {
            (!is_own).then_some(Stages::ANY)
        } else {
            self.stages
        };
        Self { settings, cpu: self.cpu, stages }
    }

    pub fn choose(&mut self, backend: Backend) -> Result<(), SetupError> {
        self.cpu = Some(Cpu::of(backend).ok_or(SetupError::BackendUnavailable(backend))?);
        Ok(())
    }

    #[inline(always)]
    pub fn cpu(&self) -> Option<Cpu> {
        self.cpu.unwrap_or_else(Cpu::best)
    }

    #[inline(always)]
    pub fn engine<'a>(&self, code: &'a C) -> Engine<'a, C> {
        Engine {
            first: View::new(code),
            settings: self.settings,
            cpu: self.cpu(),
            stages: self.stages,
        }
    }
}
