//! Runs a plugin's analysis on a structure.

#![allow(unsafe_code)]

use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;

use semicat_core::build::Built;
use semicat_core::{Control, Kind, Result, Semigroup, Structure};
use semicat_plugin::{Scope, Value, ValueType, abi};

use crate::call::Call;
use crate::library::Library;

/// One declared result of an analysis.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// Its name within the analysis.
    pub name: String,
    /// One line on what it means.
    pub description: String,
    /// Its type.
    pub value_type: ValueType,
    /// What it depends on.
    pub scope: Scope,
}

/// How a structure was given.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Given<'a> {
    /// Its generators, and the values of its elements.
    pub built: &'a Built,
    /// The name of its universe and a JSON object of the parameters, if it was given in one.
    pub universe: Option<(&'a str, &'a str)>,
}

impl<'a> Given<'a> {
    /// A structure, and the universe that it was given in, if any.
    pub fn new(built: &'a Built, universe: Option<(&'a str, &'a str)>) -> Self {
        Given { built, universe }
    }
}

/// A computation that a plugin offers.
pub struct Analysis {
    /// What follows `analyse`.
    pub name: String,
    /// One line about it.
    pub description: String,
    /// Its plugin's version.
    pub version: String,
    /// Its results.
    pub fields: Vec<Field>,
    pub(crate) library: &'static Library,
    pub(crate) run: unsafe extern "C" fn(*const abi::Call, *const abi::Structure) -> i32,
}

impl Analysis {
    /// The SHA-256 of its library's file, in hexadecimal, unless that can no longer be read.
    pub fn fingerprint(&self) -> Option<&str> {
        self.library.fingerprint()
    }

    /// A value of the declared type, or an unknown one, for each field.
    pub fn run(&self, structure: &Structure, control: &Control) -> Result<Vec<Value>> {
        self.call(structure, None, control)
    }

    /// As [`run`](Self::run), with the generators as given in view.
    pub fn run_given(&self, given: Given<'_>, control: &Control) -> Result<Vec<Value>> {
        self.call(given.built.structure(), Some(given), control)
    }

    fn call(
        &self,
        structure: &Structure,
        given: Option<Given<'_>>,
        control: &Control,
    ) -> Result<Vec<Value>> {
        control.check()?;
        let semigroup = structure.semigroup();
        let built = given.map(|given| given.built);
        let generators = built.and_then(Built::enumeration).map_or(&[][..], |it| it.generators());
        let universe = given.and_then(|given| given.universe);
        let output = Call::to_analysis(self.library, &self.name, &self.fields, control).make(
            |call, raw| {
                let view = View { call, semigroup, order: structure.order(), built };
                let lent = abi::Structure {
                    size: size_of::<abi::Structure>() as u32,
                    version: abi::ABI_VERSION,
                    context: ptr::from_ref(&view).cast(),
                    order: structure.order() as u32,
                    partial: u32::from(structure.kind() == Kind::Semigroupoid),
                    letters: semigroup.generators().len() as u32,
                    given_count: generators.len() as u32,
                    generators: semigroup.generators().as_ptr(),
                    right: semigroup.right().targets().as_ptr(),
                    left: semigroup.left().targets().as_ptr(),
                    given: generators.as_ptr(),
                    universe: universe.map_or(ptr::null(), |(name, _)| call.lend(name)),
                    parameters: universe
                        .map_or(ptr::null(), |(_, parameters)| call.lend(parameters)),
                    product,
                    value,
                };
                // SAFETY: the arguments are as the ABI asks, and outlive the call.
                unsafe { (self.run)(raw, &lent) }
            },
        )?;
        let unset = || Value::Unknown("the plugin gave no value".to_owned());
        Ok(output.values.into_iter().map(|value| value.unwrap_or_else(unset)).collect())
    }
}

/// What the functions of an [`abi::Structure`] need.
struct View<'a> {
    call: &'a Call<'a>,
    semigroup: &'a Semigroup,
    order: usize,
    built: Option<&'a Built>,
}

unsafe extern "C" fn product(raw: *const abi::Structure, x: u32, y: u32) -> u32 {
    // SAFETY: the plugin passes the structure of a call in progress.
    let View { semigroup, .. } = unsafe { &*(*raw).context.cast::<View<'_>>() };
    if (x.max(y) as usize) < semigroup.order() { semigroup.product(x, y) } else { u32::MAX }
}

unsafe extern "C" fn value(raw: *const abi::Structure, x: u32) -> *const c_char {
    // SAFETY: the plugin passes the structure of a call in progress.
    let view = unsafe { &*(*raw).context.cast::<View<'_>>() };
    let built = view.built.filter(|_| (x as usize) < view.order);
    let text = catch_unwind(AssertUnwindSafe(|| built?.value(x))).unwrap_or(None);
    text.map_or(ptr::null(), |text| view.call.lend(&text))
}
