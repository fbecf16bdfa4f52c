//! Puts the safe traits behind the C interface. Only [`export_plugin!`](crate::export_plugin)
//! should name anything here.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;
use std::{ptr, slice};

use crate::analysis::{Elements, Services};
use crate::{Analysis, Error, Identified, Json, Report, Result, Structure, Universe, Value, abi};

/// Defines the library's entry point. The version and the description come from `Cargo.toml`.
///
/// ```
/// semicat_plugin::export_plugin! { name: "empty", universes: [], analyses: [] }
/// ```
#[macro_export]
macro_rules! export_plugin {
    {
        name: $name:expr,
        universes: [$($universe:ty),* $(,)?],
        analyses: [$($analysis:ty),* $(,)?] $(,)?
    } => {
        /// The entry point through which semicat finds what this library offers.
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        pub extern "C" fn semicat_plugin(_host_version: u32) -> *const $crate::abi::Plugin {
            $crate::export::entry(|| {
                $crate::export::plugin(
                    $name,
                    env!("CARGO_PKG_VERSION"),
                    env!("CARGO_PKG_DESCRIPTION"),
                    vec![$($crate::export::universe::<$universe>()),*],
                    vec![$($crate::export::analysis::<$analysis>()),*],
                )
            })
        }
    };
}

thread_local! {
    /// Whether a panic on this thread will reach the host as an error.
    static GUARDED: Cell<bool> = const { Cell::new(false) };
    static PANIC_PLACE: Cell<Option<String>> = const { Cell::new(None) };
}

/// Describes the plugin once, for the life of the process.
pub fn entry(describe: fn() -> abi::Plugin) -> *const abi::Plugin {
    struct Shared(abi::Plugin);
    // SAFETY: it points only to leaked memory that nothing writes.
    unsafe impl Send for Shared {}
    // SAFETY: as above.
    unsafe impl Sync for Shared {}
    static PLUGIN: OnceLock<Shared> = OnceLock::new();
    let start = || {
        // A library has its own copy of std, so this hook is not the host's.
        let default_hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            PANIC_PLACE.set(info.location().map(ToString::to_string));
            if !GUARDED.get() || std::env::var("RUST_BACKTRACE").is_ok_and(|wish| wish != "0") {
                default_hook(info);
            }
        }));
        Shared(describe())
    };
    panic::catch_unwind(|| &raw const PLUGIN.get_or_init(start).0).unwrap_or(ptr::null())
}

/// The description of a library.
pub fn plugin(
    name: &str,
    release: &str,
    description: &str,
    universes: Vec<abi::Universe>,
    analyses: Vec<abi::Analysis>,
) -> abi::Plugin {
    abi::Plugin {
        size: size_of::<abi::Plugin>() as u32,
        version: abi::ABI_VERSION,
        name: leak_text(name),
        release: leak_text(release),
        description: leak_text(description),
        universes: leak_list(universes),
        analyses: leak_list(analyses),
    }
}

/// The description of a universe.
pub fn universe<U: Universe>() -> abi::Universe {
    abi::Universe {
        size: size_of::<abi::Universe>() as u32,
        version: abi::ABI_VERSION,
        name: leak_text(U::NAME),
        description: leak_text(U::DESCRIPTION),
        examples: leak_text(&format!("[{}]", U::EXAMPLES.join(","))),
        open: Some(open::<U>),
        close: Some(close::<U>),
        parse: Some(parse::<U>),
        print: Some(print::<U>),
        identity: Some(identity::<U>),
        multiply: Some(multiply::<U>),
    }
}

/// The description of an analysis.
pub fn analysis<A: Analysis>() -> abi::Analysis {
    let fields = A::FIELDS.iter().map(|field| abi::Field {
        size: size_of::<abi::Field>() as u32,
        version: abi::ABI_VERSION,
        name: leak_text(field.name),
        description: leak_text(field.description),
        value_type: field.value_type as u32,
        scope: field.scope as u32,
    });
    abi::Analysis {
        size: size_of::<abi::Analysis>() as u32,
        version: abi::ABI_VERSION,
        name: leak_text(A::NAME),
        description: leak_text(A::DESCRIPTION),
        fields: leak_list(fields.collect()),
        run: Some(run::<A>),
    }
}

fn c_text(text: &str) -> CString {
    CString::new(text).or_else(|_| CString::new(text.replace('\0', "\u{fffd}"))).unwrap_or_default()
}

fn leak_text(text: &str) -> *const c_char {
    c_text(text).into_raw()
}

fn leak_list<T: 'static>(items: Vec<T>) -> *const *const T {
    let pointers = items.leak().iter().map(ptr::from_ref);
    pointers.chain([ptr::null()]).collect::<Vec<_>>().leak().as_ptr()
}

/// # Safety
/// `text` is null, or ends with a NUL and lasts for `'a`.
unsafe fn borrow_text<'a>(text: *const c_char) -> Option<&'a str> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })?.to_str().ok()
}

/// # Safety
/// `items` points to `count` items that last for `'a`, unless `count` is 0.
unsafe fn borrow_slice<'a, T>(items: *const T, count: usize) -> &'a [T] {
    // SAFETY: the caller's promise.
    if count == 0 { &[] } else { unsafe { slice::from_raw_parts(items, count) } }
}

/// The host's side of a call in progress.
#[derive(Clone, Copy)]
struct Host(*const abi::Call);

// SAFETY: the ABI lets any thread use the host's functions during the call.
unsafe impl Sync for Host {}

/// Runs `work`, and turns its error or panic into a status and a message.
///
/// # Safety
/// `call` is the one that the host passed to the function now running.
unsafe fn guard(call: *const abi::Call, work: impl FnOnce(Host) -> Result<i32>) -> i32 {
    let was_guarded = GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(Host(call))));
    GUARDED.set(was_guarded);
    let error = match outcome {
        Ok(Ok(status)) => return status,
        Ok(Err(error)) => error,
        Err(payload) => {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
            let place = PANIC_PLACE.take().map(|place| format!(" (at {place})"));
            let message = format!("{text}{}", place.unwrap_or_default());
            // Dropping it could panic again.
            std::mem::forget(payload);
            Error { status: abi::PANICKED, message }
        }
    };
    // SAFETY: the caller's promise; the message outlives the statement.
    unsafe { ((*call).fail)(call, error.status, c_text(&error.message).as_ptr()) }
}

/// What a handle points to.
struct Opened<U> {
    universe: U,
    /// The length that the host was told, on which every slice relies.
    size: usize,
}

unsafe extern "C" fn open<U: Universe>(
    call: *const abi::Call,
    parameters: *const c_char,
    generators: *const c_char,
    handle: *mut *mut c_void,
    element_size: *mut usize,
) -> i32 {
    // SAFETY: the host passes two texts and two places to write to.
    unsafe {
        guard(call, |_| {
            let parameters = Json::parse(borrow_text(parameters).unwrap_or_default())?;
            let generators = Json::parse(borrow_text(generators).unwrap_or_default())?;
            let universe = U::new(&parameters, generators.array()?)?;
            let size = universe.element_size();
            element_size.write(size);
            handle.write(Box::into_raw(Box::new(Opened { universe, size })).cast());
            Ok(abi::OK)
        })
    }
}

unsafe extern "C" fn close<U: Universe>(handle: *mut c_void) {
    // SAFETY: the handle came from `open::<U>`, and the host uses it no more.
    let opened = unsafe { Box::from_raw(handle.cast::<Opened<U>>()) };
    std::mem::forget(panic::catch_unwind(AssertUnwindSafe(|| drop(opened))));
}

unsafe extern "C" fn parse<U: Universe>(
    call: *const abi::Call,
    handle: *const c_void,
    json: *const c_char,
    element: *mut u8,
) -> i32 {
    // SAFETY: the handle came from `open::<U>`, and the host passes a text and one element.
    unsafe {
        guard(call, |_| {
            let Opened { universe, size } = &*handle.cast::<Opened<U>>();
            let json = Json::parse(borrow_text(json).unwrap_or_default())?;
            universe.parse(&json, slice::from_raw_parts_mut(element, *size)).map(|()| abi::OK)
        })
    }
}

unsafe extern "C" fn print<U: Universe>(
    call: *const abi::Call,
    handle: *const c_void,
    element: *const u8,
) -> i32 {
    // SAFETY: the handle came from `open::<U>`, and the host passes one element.
    unsafe {
        guard(call, |_| {
            let Opened { universe, size } = &*handle.cast::<Opened<U>>();
            let json = universe.print(borrow_slice(element, *size))?;
            Ok(((*call).write)(call, c_text(&json.to_string()).as_ptr()))
        })
    }
}

unsafe extern "C" fn identity<U: Universe>(
    call: *const abi::Call,
    handle: *const c_void,
    element: *mut u8,
) -> i32 {
    // SAFETY: the handle came from `open::<U>`, and the host passes one element.
    unsafe {
        guard(call, |_| {
            let Opened { universe, size } = &*handle.cast::<Opened<U>>();
            let Some(identity) = universe.identity() else { return Ok(abi::NONE) };
            if identity.len() != *size {
                let length = identity.len();
                return Err(Error::failed(format!("the identity has {length} bytes, not {size}")));
            }
            slice::from_raw_parts_mut(element, *size).copy_from_slice(&identity);
            Ok(abi::OK)
        })
    }
}

unsafe extern "C" fn multiply<U: Universe>(
    call: *const abi::Call,
    handle: *const c_void,
    count: usize,
    lefts: *const u8,
    rights: *const u8,
    products: *mut u8,
) -> i32 {
    // SAFETY: the handle came from `open::<U>`, and the host passes three arrays of `count`
    // elements, the last apart from the others.
    unsafe {
        guard(call, |_| {
            let Opened { universe, size } = &*handle.cast::<Opened<U>>();
            let bytes = count * size;
            if bytes > 0 {
                let (lefts, rights) = (borrow_slice(lefts, bytes), borrow_slice(rights, bytes));
                universe.multiply_batch(
                    lefts,
                    rights,
                    slice::from_raw_parts_mut(products, bytes),
                )?;
            }
            Ok(abi::OK)
        })
    }
}

unsafe extern "C" fn run<A: Analysis>(call: *const abi::Call, raw: *const abi::Structure) -> i32 {
    // SAFETY: the host passes a structure whose arrays have the lengths that the ABI states, and
    // no borrow of it outlives this call.
    unsafe {
        guard(call, |host| {
            let view = &*raw;
            let letters = view.letters as usize;
            let edges = (view.order as usize + view.partial as usize) * letters;
            let structure = Structure {
                order: view.order,
                partial: view.partial != 0,
                generators: borrow_slice(view.generators, letters),
                right: borrow_slice(view.right, edges),
                left: borrow_slice(view.left, edges),
                given: borrow_slice(view.given, view.given_count as usize),
                universe: borrow_text(view.universe),
                parameters: borrow_text(view.parameters),
                owner: &View(raw),
            };
            A::analyse(&structure, &mut Report { host: &host }).map(|()| abi::OK)
        })
    }
}

/// The structure of a call in progress.
struct View(*const abi::Structure);

// SAFETY: the ABI lets any thread use the host's functions during the call.
unsafe impl Sync for View {}

impl Elements for View {
    fn product(&self, x: u32, y: u32) -> u32 {
        // SAFETY: the call is in progress, and the host checks the range.
        unsafe { ((*self.0).product)(self.0, x, y) }
    }

    fn value(&self, x: u32) -> Option<Json> {
        // SAFETY: the call is in progress, and the host returns a text or null.
        Json::parse(unsafe { borrow_text(((*self.0).value)(self.0, x)) }?).ok()
    }
}

/// The host keeps its own account of why it refused, so the message here is only a label.
fn checked(status: i32) -> Result<()> {
    match status {
        abi::OK => Ok(()),
        _ => Err(Error { status, message: "refused by the host".to_owned() }),
    }
}

impl Services for Host {
    fn set(&self, field: &str, value: Value) -> Result<()> {
        let value_type = value.value_type().map_or(abi::TYPE_UNKNOWN, |known| known as u32);
        let (field, text) = (c_text(field), c_text(value.text()));
        // SAFETY: the call is in progress.
        checked(unsafe { ((*self.0).set)(self.0, field.as_ptr(), value_type, text.as_ptr()) })
    }

    fn progress(&self, task: &str, done: u64, total: Option<u64>) -> Result<()> {
        let task = c_text(task);
        // SAFETY: the call is in progress.
        checked(unsafe { ((*self.0).progress)(self.0, task.as_ptr(), done, total.unwrap_or(0)) })
    }

    fn identify(&self, generators: &[u32], right: &[u32]) -> Result<Identified> {
        let order = right.len().checked_div(generators.len()).unwrap_or(0);
        let (Ok(order), Ok(letters), true) = (
            u32::try_from(order),
            u32::try_from(generators.len()),
            order * generators.len() == right.len(),
        ) else {
            return Err(Error::failed("a Cayley graph needs one edge per element and generator"));
        };
        let (mut id, mut name) = (ptr::null(), ptr::null());
        let (generators, right) = (generators.as_ptr(), right.as_ptr());
        // SAFETY: the call is in progress, the lengths were just checked, and the host writes
        // texts or nothing.
        unsafe {
            let identify = (*self.0).identify;
            checked(identify(self.0, order, letters, generators, right, &mut id, &mut name))?;
            Ok(Identified {
                id: borrow_text(id).unwrap_or_default().to_owned(),
                name: borrow_text(name).map(str::to_owned),
            })
        }
    }
}
