//! A plugin's universe, made to look like a built-in one.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_void};
use std::ptr;
use std::sync::Arc;

use semicat_core::universe::{self as core, Generated};
use semicat_core::{Control, Error, Result};
use semicat_plugin::abi;

use crate::call::Call;
use crate::library::Library;
use crate::{crash, json};

/// Longer elements are taken for a plugin's mistake.
const MAX_ELEMENT_SIZE: usize = 1 << 26;

type RawCall = *const abi::Call;
type Handle = *const c_void;

/// The functions of an [`abi::Universe`] in which none that is required is null.
#[derive(Clone, Copy)]
pub(crate) struct Functions {
    open: unsafe extern "C" fn(
        RawCall,
        *const c_char,
        *const c_char,
        *mut *mut c_void,
        *mut usize,
    ) -> i32,
    close: Option<unsafe extern "C" fn(*mut c_void)>,
    parse: unsafe extern "C" fn(RawCall, Handle, *const c_char, *mut u8) -> i32,
    print: unsafe extern "C" fn(RawCall, Handle, *const u8) -> i32,
    identity: Option<unsafe extern "C" fn(RawCall, Handle, *mut u8) -> i32>,
    multiply: unsafe extern "C" fn(RawCall, Handle, usize, *const u8, *const u8, *mut u8) -> i32,
}

impl Functions {
    pub(crate) fn of(raw: &abi::Universe) -> Option<Functions> {
        Some(Functions {
            open: raw.open?,
            close: raw.close,
            parse: raw.parse?,
            print: raw.print?,
            identity: raw.identity,
            multiply: raw.multiply?,
        })
    }
}

/// A kind of element that a plugin offers.
pub struct Universe {
    /// What follows `"universe":` in a source.
    pub name: String,
    /// One line about it.
    pub description: String,
    /// A JSON array, or empty.
    pub(crate) examples: String,
    pub(crate) functions: Functions,
    pub(crate) library: &'static Library,
}

impl Universe {
    /// Reads generators. The parameters are a JSON object, and each element is JSON text.
    ///
    /// `control` can stop this, and any later product during which the plugin reports progress.
    pub fn generated(
        &self,
        parameters: &str,
        elements: &[String],
        monoid: bool,
        control: &Control,
    ) -> Result<Generated> {
        let (opened, generators) = self.open(parameters, elements, control)?;
        crate::associativity::test_generators(&opened, &generators, control)?;
        Generated::new(Arc::new(opened), generators, monoid)
    }

    pub(crate) fn open(
        &self,
        parameters: &str,
        elements: &[String],
        control: &Control,
    ) -> Result<(Opened, Vec<Vec<u8>>)> {
        if elements.is_empty() {
            return Err(Error::Invalid("there are no generators".to_owned()));
        }
        let (parameters, list) =
            (c_json(parameters)?, c_json(&format!("[{}]", elements.join(",")))?);
        let (mut handle, mut size) = (ptr::null_mut(), 0);
        // SAFETY: the arguments are as the ABI asks.
        Call::to_universe(self.library, &self.name).make(|_, call| unsafe {
            (self.functions.open)(call, parameters.as_ptr(), list.as_ptr(), &mut handle, &mut size)
        })?;
        let (name, functions, control) = (self.name.clone(), self.functions, control.clone());
        let mut opened = Opened {
            library: self.library,
            name,
            functions,
            handle,
            size,
            identity: None,
            control,
        };
        if !(1..=MAX_ELEMENT_SIZE).contains(&size) {
            return Err(Error::Universe(format!(
                "the universe \"{}\" has elements of {size} bytes, not 1 to {MAX_ELEMENT_SIZE}",
                self.name
            )));
        }
        let generators = (1..).zip(elements).map(|(number, json)| {
            opened.parse(json).map_err(|error| match error {
                Error::Invalid(cause) => Error::Invalid(format!("generator {number}: {cause}")),
                other => other,
            })
        });
        let generators = generators.collect::<Result<_>>()?;
        opened.identity = opened.ask_identity()?;
        Ok((opened, generators))
    }
}

fn c_json(json: &str) -> Result<CString> {
    CString::new(json).map_err(|_| Error::Invalid("JSON cannot hold a NUL byte".to_owned()))
}

/// A universe with its parameters settled.
pub(crate) struct Opened {
    library: &'static Library,
    name: String,
    functions: Functions,
    handle: *mut c_void,
    size: usize,
    identity: Option<Vec<u8>>,
    control: Control,
}

// SAFETY: the ABI lets any thread use a handle, and several at once.
unsafe impl Send for Opened {}
// SAFETY: as above.
unsafe impl Sync for Opened {}

impl Drop for Opened {
    fn drop(&mut self) {
        if let Some(close) = self.functions.close {
            crash::inside(&self.library.title, "universe", &self.name, || {
                // SAFETY: `open` succeeded, and nothing else holds the handle.
                unsafe { close(self.handle) }
            });
        }
    }
}

impl Opened {
    pub(crate) fn parse(&self, json: &str) -> Result<Vec<u8>> {
        let (json, mut element) = (c_json(json)?, vec![0; self.size]);
        // SAFETY: the handle is open, and `element` has its length.
        Call::to_universe(self.library, &self.name).make(|_, call| unsafe {
            (self.functions.parse)(call, self.handle, json.as_ptr(), element.as_mut_ptr())
        })?;
        Ok(element)
    }

    fn ask_identity(&self) -> Result<Option<Vec<u8>>> {
        let Some(identity) = self.functions.identity else { return Ok(None) };
        let (mut element, mut exists) = (vec![0; self.size], true);
        Call::to_universe(self.library, &self.name).make(|_, call| {
            // SAFETY: the handle is open, and `element` has its length.
            let status = unsafe { identity(call, self.handle, element.as_mut_ptr()) };
            exists = status != abi::NONE;
            if exists { status } else { abi::OK }
        })?;
        Ok(exists.then_some(element))
    }
}

fn wrong_length() -> Error {
    Error::FailedCheck("elements of the wrong length were passed to a plugin".to_owned())
}

impl core::Universe for Opened {
    fn element_size(&self) -> usize {
        self.size
    }

    fn identity(&self) -> Option<Vec<u8>> {
        self.identity.clone()
    }

    fn multiply(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> Result<()> {
        let count = products.len() / self.size;
        if [lefts.len(), rights.len(), products.len()] != [count * self.size; 3] {
            return Err(wrong_length());
        }
        let (lefts, rights, products) = (lefts.as_ptr(), rights.as_ptr(), products.as_mut_ptr());
        let call = Call::to_universe(self.library, &self.name).under(&self.control);
        // SAFETY: the handle is open, and each array holds `count` elements.
        call.make(|_, call| unsafe {
            (self.functions.multiply)(call, self.handle, count, lefts, rights, products)
        })?;
        Ok(())
    }

    fn print(&self, element: &[u8]) -> Result<String> {
        if element.len() != self.size {
            return Err(wrong_length());
        }
        // SAFETY: the handle is open, and `element` has its length.
        let output = Call::to_universe(self.library, &self.name).make(|_, call| unsafe {
            (self.functions.print)(call, self.handle, element.as_ptr())
        })?;
        // The text is pasted into JSON output, which it must not be able to break.
        json::normalised(&output.written, json::fits_64_bits).ok_or_else(|| {
            Error::Universe(format!(
                "the universe \"{}\" has a bug: it printed `{:.40}`, which is not JSON",
                self.name, output.written
            ))
        })
    }
}
