//! The host's side of one call to a plugin: the functions that the plugin may call back.

#![allow(unsafe_code)]

use std::collections::HashMap;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::{ptr, slice};

use semicat_core::canonical::Canonical;
use semicat_core::{CayleyGraph, Control, Error, Id, Result, Semigroup, Structure, names};
use semicat_plugin::{Value, ValueType, abi};

use crate::library::{Library, text};
use crate::{Field, crash, json};

/// What a plugin gave during a call.
#[derive(Default)]
pub(crate) struct Output {
    pub(crate) written: String,
    /// One for each declared field.
    pub(crate) values: Vec<Option<Value>>,
    message: Option<String>,
    /// The host's last refusal, which is the cause if the plugin passes its status on.
    refusal: Option<Error>,
    /// A breach of the ABI, which fails the call whatever the plugin returns.
    breach: Option<String>,
    lent: Vec<CString>,
}

/// One call. `what` and `name` introduce its errors, as in `universe` and `tropical`.
pub(crate) struct Call<'a> {
    library: &'a Library,
    what: &'static str,
    name: &'a str,
    control: Option<&'a Control>,
    fields: &'a [Field],
    output: Mutex<Output>,
}

impl<'a> Call<'a> {
    #[inline]
    pub(crate) fn to_universe(library: &'a Library, name: &'a str) -> Self {
        Call {
            library,
            what: "universe",
            name,
            control: None,
            fields: &[],
            output: Mutex::default(),
        }
    }

    /// Lets `progress` report, and tell the plugin to stop.
    #[inline]
    pub(crate) fn under(self, control: &'a Control) -> Self {
        Call { control: Some(control), ..self }
    }

    pub(crate) fn to_analysis(
        library: &'a Library,
        name: &'a str,
        fields: &'a [Field],
        control: &'a Control,
    ) -> Self {
        let output = Mutex::new(Output { values: vec![None; fields.len()], ..Output::default() });
        Call { library, what: "analysis", name, control: Some(control), fields, output }
    }

    /// Runs `function`, which calls the plugin and returns its status.
    #[inline]
    pub(crate) fn make(self, function: impl FnOnce(&Self, &abi::Call) -> i32) -> Result<Output> {
        let raw = abi::Call {
            size: size_of::<abi::Call>() as u32,
            version: abi::ABI_VERSION,
            context: ptr::from_ref(&self).cast(),
            fail,
            progress,
            write,
            set,
            identify,
        };
        let status =
            crash::inside(&self.library.title, self.what, self.name, || function(&self, &raw));
        let output = self.output.into_inner().unwrap_or_else(PoisonError::into_inner);
        if status == abi::OK && output.breach.is_none() {
            return Ok(output);
        }
        Err(failure(&format!("the {} \"{}\"", self.what, self.name), status, output))
    }

    fn output(&self) -> MutexGuard<'_, Output> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps `text` alive until the call ends.
    pub(crate) fn lend(&self, text: &str) -> *const c_char {
        let mut output = self.output();
        output.lent.push(CString::new(text).unwrap_or_default());
        output.lent.last().map_or(ptr::null(), |kept| kept.as_ptr())
    }

    fn status(&self, outcome: Result<()>) -> i32 {
        let Err(error) = outcome else { return abi::OK };
        status_of(self.output().refusal.insert(error))
    }
}

fn status_of(error: &Error) -> i32 {
    match error {
        Error::Cancelled => abi::CANCELLED,
        Error::OutOfTime | Error::TooLarge(_) | Error::TooManyElements { .. } => abi::TOO_LARGE,
        _ => abi::FAILED,
    }
}

#[cold]
fn failure(who: &str, status: i32, output: Output) -> Error {
    if let Some(breach) = output.breach {
        return Error::Universe(format!("{who} has a bug: {breach}"));
    }
    let message = output.message.unwrap_or_else(|| format!("status {status}, with no message"));
    match (status, output.refusal.filter(|refusal| status_of(refusal) == status)) {
        (_, Some(refusal)) => refusal,
        (abi::INVALID, _) => Error::Invalid(format!("in {who}, {message}")),
        (abi::OVERFLOW, _) => Error::Overflow(format!("in {who}, {message}")),
        (abi::TOO_LARGE, _) => Error::TooLarge(format!("in {who}, {message}")),
        (abi::PANICKED, _) => {
            Error::Universe(format!("{who} panicked, which is a bug in its plugin: {message}"))
        }
        _ => Error::Universe(format!("{who} failed: {message}")),
    }
}

/// # Safety
/// `raw` was made by a [`Call::make`] that has not returned.
unsafe fn call<'a>(raw: *const abi::Call) -> &'a Call<'a> {
    // SAFETY: the caller's promise.
    unsafe { &*(*raw).context.cast() }
}

unsafe extern "C" fn fail(raw: *const abi::Call, status: i32, message: *const c_char) -> i32 {
    // SAFETY: the plugin passes its call and a text.
    let (call, message) = unsafe { (call(raw), text(message)) };
    call.output().message = Some(message);
    status
}

unsafe extern "C" fn progress(
    raw: *const abi::Call,
    task: *const c_char,
    done: u64,
    total: u64,
) -> i32 {
    // SAFETY: the plugin passes its call and a text.
    let (call, task) = unsafe { (call(raw), text(task)) };
    let total = (total > 0).then_some(total);
    call.status(call.control.map_or(Ok(()), |it| contained(|| it.report(&task, done, total))))
}

unsafe extern "C" fn write(raw: *const abi::Call, piece: *const c_char) -> i32 {
    // SAFETY: the plugin passes its call and a text.
    let (call, piece) = unsafe { (call(raw), text(piece)) };
    call.output().written.push_str(&piece);
    abi::OK
}

unsafe extern "C" fn set(
    raw: *const abi::Call,
    field: *const c_char,
    value_type: u32,
    value: *const c_char,
) -> i32 {
    // SAFETY: the plugin passes its call and two texts.
    let (call, name, value) = unsafe { (call(raw), text(field), text(value)) };
    let place = call.fields.iter().position(|field| field.name == name);
    let place = place.ok_or_else(|| format!("it set the field \"{name}\" without declaring it"));
    match place.and_then(|place| Ok((place, typed(&call.fields[place], value_type, value)?))) {
        Ok((place, value)) => {
            call.output().values[place] = Some(value);
            abi::OK
        }
        Err(breach) => {
            call.output().breach.get_or_insert(breach);
            abi::FAILED
        }
    }
}

/// Checks a value against its declaration, and puts it in the one form in which equal values of
/// its type compare equal.
fn typed(field: &Field, value_type: u32, text: String) -> Result<Value, String> {
    let (name, declared) = (&field.name, field.value_type.name());
    if value_type == abi::TYPE_UNKNOWN {
        return Ok(Value::Unknown(text));
    }
    if value_type != field.value_type as u32 {
        let given = ValueType::ALL.iter().copied().find(|&it| it as u32 == value_type);
        let given = given.map_or("unheard of", ValueType::name);
        return Err(format!(
            "wrong type: the field \"{name}\" is {declared}, but its value is {given}"
        ));
    }
    let value = match field.value_type {
        ValueType::Boolean => text.parse().ok().map(Value::Boolean),
        ValueType::Integer => plain_integer(&text).map(Value::Integer),
        ValueType::Text => return Ok(Value::Text(text)),
        ValueType::Json => json::normalised(&text, json::fits_53_bits).map(Value::Json),
        _ => None,
    };
    value.ok_or_else(|| {
        format!("wrong type: the field \"{name}\" is {declared}, but its value is `{text:.40}`")
    })
}

fn plain_integer(text: &str) -> Option<String> {
    let (sign, digits) = text.strip_prefix('-').map_or(("", text), |digits| ("-", digits));
    let valid = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    valid.then(|| match digits.trim_start_matches('0') {
        "" => "0".to_owned(),
        digits => format!("{sign}{digits}"),
    })
}

unsafe extern "C" fn identify(
    raw: *const abi::Call,
    order: u32,
    letters: u32,
    generators: *const u32,
    right: *const u32,
    id: *mut *const c_char,
    name: *mut *const c_char,
) -> i32 {
    // SAFETY: the plugin passes its call.
    let call = unsafe { call(raw) };
    let edges = order as usize * letters as usize;
    if edges == 0 || generators.is_null() || right.is_null() {
        return call.status(Err(Error::Invalid("a plugin passed an empty graph".to_owned())));
    }
    // SAFETY: the plugin passes arrays of these lengths.
    let graph = unsafe {
        let generators = slice::from_raw_parts(generators, letters as usize);
        (generators.to_vec(), slice::from_raw_parts(right, edges).to_vec())
    };
    let control = call.control.cloned().unwrap_or_default();
    call.status(contained(|| {
        let found = remembered_id(graph, &control)?;
        let preferred = names::of(found).first().map_or(ptr::null(), |name| call.lend(name));
        // SAFETY: the plugin passes two places to write to.
        unsafe {
            id.write(call.lend(&found.to_string()));
            name.write(preferred);
        }
        Ok(())
    }))
}

/// Generators, and the edges of their right Cayley graph.
type Graph = (Vec<u32>, Vec<u32>);

/// An analysis of a whole order asks about the same few groups a million times.
fn remembered_id(graph: Graph, control: &Control) -> Result<Id> {
    const MOST_GRAPHS: usize = 4096;
    const MOST_EDGES: usize = 4096;
    static KNOWN: LazyLock<Mutex<HashMap<Graph, Id>>> = LazyLock::new(Mutex::default);
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&id) = known().get(&graph) {
        return Ok(id);
    }
    let right = CayleyGraph::new(graph.0.len(), graph.1.clone())?;
    let structure = Structure::from_semigroup(Semigroup::from_right_graph(graph.0.clone(), right)?);
    let id = Canonical::of(&structure, control)?.id();
    if graph.1.len() <= MOST_EDGES && known().len() < MOST_GRAPHS {
        known().insert(graph, id);
    }
    Ok(id)
}

/// A panic of the host's must not unwind through the plugin either.
fn contained<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Error::FailedCheck("a panic while serving a plugin".to_owned())))
}
