//! Opens a library, and reads and checks its description of itself.

#![allow(unsafe_code)]

use std::collections::HashSet;
use std::ffi::{CStr, c_char};
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::mem::{MaybeUninit, offset_of};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use semicat_plugin::{Scope, ValueType, abi};
use sha2::{Digest, Sha256};

use crate::{Analysis, Error, Field, Universe, crash};

/// Sources that name these never reach a plugin.
pub(crate) const BUILT_IN_UNIVERSES: [&str; 9] = [
    "transformation",
    "partial-transformation",
    "partial-permutation",
    "boolean-matrix",
    "modular-matrix",
    "capped-matrix",
    "integer-matrix",
    "bipartition",
    "typed-transformation",
];

/// A loaded library.
#[non_exhaustive]
pub struct Plugin {
    /// What it calls itself.
    pub name: String,
    /// Its own version.
    pub version: String,
    /// One line about it.
    pub description: String,
    /// The version of the ABI that it was built for.
    pub abi_version: u32,
    /// Its file.
    pub path: PathBuf,
    /// The universes that it offers.
    pub universes: Vec<Universe>,
    /// The analyses that it offers.
    pub analyses: Vec<Analysis>,
}

impl Plugin {
    /// Loads one file, which runs its code.
    pub fn load(path: &Path) -> Result<Plugin, Error> {
        let title = format!("the plugin {path:?}");
        crash::loading(&title, || open(path))
            .map_err(|cause| Error::Load { path: path.to_owned(), cause })
    }

    /// `universe` or `analysis`, and the name, of each thing offered.
    pub fn offers(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let universes = self.universes.iter().map(|it| ("universe", it.name.as_str()));
        universes.chain(self.analyses.iter().map(|it| ("analysis", it.name.as_str())))
    }
}

/// What the universes and analyses of one plugin share.
pub(crate) struct Library {
    /// Its name, version and file, for the report of a crash.
    pub(crate) title: String,
    /// Held open, so that it stays the file that was loaded when another is installed over it.
    file: File,
    fingerprint: OnceLock<Option<String>>,
}

impl Library {
    pub(crate) fn fingerprint(&self) -> Option<&str> {
        let hash = || {
            let (mut file, mut hasher) = (&self.file, Sha256::new());
            file.rewind().and_then(|()| std::io::copy(&mut file, &mut hasher)).ok()?;
            Some(format!("{:x}", hasher.finalize()))
        };
        self.fingerprint.get_or_init(hash).as_deref()
    }
}

/// Whether `name` is a lower-case letter followed by those, digits and `punctuation`.
pub(crate) fn is_name(name: &str, punctuation: &str) -> bool {
    let allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || punctuation.contains(c);
    name.starts_with(|c: char| c.is_ascii_lowercase()) && name.chars().all(allowed)
}

fn open(path: &Path) -> Result<Plugin, String> {
    // Given a bare file name, the system would search its own folders instead.
    let path = path.canonicalize().map_err(|error| error.to_string())?;
    if !path.is_file() {
        return Err("it is not a file; `semicat plugin install` builds a crate's folder".to_owned());
    }
    let file = File::open(&path).map_err(|error| error.to_string())?;
    if is_cut_short(&file).map_err(|error| error.to_string())? {
        return Err("the file is cut short".to_owned());
    }
    // SAFETY: the user put the library where plugins are loaded from, and so trusts its code.
    let library = unsafe { load_now(&path) }.map_err(|error| {
        // On Windows only the source says what went wrong.
        let error = std::error::Error::source(&error).unwrap_or(&error);
        let error = error.to_string().replace(&format!("{}: ", path.display()), "");
        format!("it is not a library that this system can load ({error})")
    })?;
    // Unloading would pull code from under thread-local destructors and live handles.
    let library = Box::leak(Box::new(library));
    // SAFETY: the ABI gives this symbol this type.
    let entry = unsafe { library.get::<abi::Entry>(b"semicat_plugin\0") }
        .map_err(|_| "it is not a semicat plugin: it has no function `semicat_plugin`")?;
    // SAFETY: the ABI promises null or a description that lasts.
    unsafe { describe(entry(abi::ABI_VERSION), path, file) }
}

/// Resolves every symbol at once, so that a missing one is an error here and not an abort later.
///
/// # Safety
/// This runs the library's initialisers.
unsafe fn load_now(path: &Path) -> Result<libloading::Library, libloading::Error> {
    #[cfg(unix)]
    {
        use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
        // SAFETY: the caller trusts the library.
        unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL).map(Into::into) }
    }
    #[cfg(windows)]
    {
        use libloading::os::windows::{
            LOAD_LIBRARY_SEARCH_DEFAULT_DIRS, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR, Library,
        };
        // Otherwise the libraries that it needs are looked for in the working folder too.
        let flags = LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_DEFAULT_DIRS;
        // SAFETY: the caller trusts the library.
        unsafe { Library::load_with_flags(path, flags).map(Into::into) }
    }
}

/// Whether a 64-bit little-endian ELF file lacks part of a segment. The loader would map it
/// unchecked, and the process would die on touching the missing page.
fn is_cut_short(mut file: &File) -> std::io::Result<bool> {
    let length = file.metadata()?.len();
    let number = |bytes: &[u8]| bytes.iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte));
    let mut header = [0; 64];
    if file.read_exact(&mut header).is_err() || !header.starts_with(b"\x7fELF\x02\x01") {
        return Ok(false);
    }
    let mut segment = [0; 56];
    file.seek(SeekFrom::Start(number(&header[32..40]).min(length)))?;
    Ok((0..number(&header[56..58])).any(|_| {
        file.read_exact(&mut segment).is_err()
            || number(&segment[8..16]).saturating_add(number(&segment[32..40])) > length
    }))
}

/// Copies a struct of the ABI. Members that the plugin's copy lacks are zero.
///
/// # Safety
/// `raw` opens with its size and version and is that long, and all zeros are a valid `T`.
unsafe fn read<T>(raw: *const T, least_size: usize) -> Result<T, String> {
    // SAFETY: the caller's promise.
    let [size, version] = unsafe { raw.cast::<[u32; 2]>().read() };
    if version > abi::ABI_VERSION {
        return Err(format!(
            "it needs a newer ABI, version {version}, and this semicat has version {}; upgrade \
             semicat, or rebuild the plugin for this one",
            abi::ABI_VERSION
        ));
    }
    if version == 0 || (size as usize) < least_size {
        return Err(format!("a struct has size {size} and ABI version {version}; were they set?"));
    }
    let mut copy = MaybeUninit::<T>::zeroed();
    // SAFETY: the caller's promise, and no more is copied than either side holds.
    unsafe {
        let bytes = size_of::<T>().min(size as usize);
        raw.cast::<u8>().copy_to_nonoverlapping(copy.as_mut_ptr().cast(), bytes);
        Ok(copy.assume_init())
    }
}

/// # Safety
/// `list` is null or ends with a null pointer, and each item is fit for [`read`].
unsafe fn read_list<T>(list: *const *const T, least_size: usize) -> Result<Vec<T>, String> {
    let mut items = Vec::new();
    // SAFETY: the caller's promise.
    unsafe {
        while !list.is_null() && !list.add(items.len()).read().is_null() {
            items.push(read(list.add(items.len()).read(), least_size)?);
        }
    }
    Ok(items)
}

/// A copy of a plugin's text. Null is empty.
///
/// # Safety
/// `raw` is null or ends with a NUL.
pub(crate) unsafe fn text(raw: *const c_char) -> String {
    if raw.is_null() {
        return String::new();
    }
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(raw) }.to_string_lossy().into()
}

fn checked_name(what: &str, name: String, punctuation: &str) -> Result<String, String> {
    if is_name(&name, punctuation) {
        return Ok(name);
    }
    Err(format!(
        "the {what} name {name:?} must be a lower-case letter followed by lower-case letters, \
         digits or any of {punctuation:?}"
    ))
}

/// # Safety
/// `raw` is null or follows the ABI.
unsafe fn describe(raw: *const abi::Plugin, path: PathBuf, file: File) -> Result<Plugin, String> {
    if raw.is_null() {
        return Err("it could not start: `semicat_plugin` returned null".to_owned());
    }
    // The least sizes are those of version 1, whatever is added later.
    let pointer = size_of::<usize>();
    // SAFETY: the caller's promise, and zeros are valid in each of these structs.
    let plugin = unsafe {
        let raw = read(raw, offset_of!(abi::Plugin, analyses) + pointer)?;
        let (name, version) = (checked_name("plugin", text(raw.name), "_-")?, text(raw.release));
        let universes = read_list(raw.universes, offset_of!(abi::Universe, multiply) + pointer)?;
        let analyses = read_list(raw.analyses, offset_of!(abi::Analysis, run) + pointer)?;
        let title = format!("the plugin {name} {} in {path:?}", version.escape_debug());
        let library = &*Box::leak(Box::new(Library { title, file, fingerprint: OnceLock::new() }));
        Plugin {
            universes: universes
                .iter()
                .map(|it| universe(it, library))
                .collect::<Result<_, _>>()?,
            analyses: analyses
                .iter()
                .map(|it| analysis(it, &version, library))
                .collect::<Result<_, _>>()?,
            description: text(raw.description),
            abi_version: raw.version,
            name,
            version,
            path,
        }
    };
    if plugin.version.is_empty() {
        return Err("it gives no version of its own".to_owned());
    }
    let mut seen: HashSet<_> = BUILT_IN_UNIVERSES.map(|name| ("universe", name)).into();
    if let Some((what, name)) = plugin.offers().find(|&offer| !seen.insert(offer)) {
        return Err(format!("name clash: the {what} \"{name}\" is built in, or is offered twice"));
    }
    Ok(plugin)
}

/// # Safety
/// `raw` follows the ABI.
unsafe fn universe(raw: &abi::Universe, library: &'static Library) -> Result<Universe, String> {
    // SAFETY: the caller's promise.
    let [name, description, examples] =
        [raw.name, raw.description, raw.examples].map(|raw| unsafe { text(raw) });
    let name = checked_name("universe", name, "_-")?;
    let functions = crate::universe::Functions::of(raw)
        .ok_or_else(|| format!("the universe \"{name}\" lacks open, parse, print or multiply"))?;
    Ok(Universe { name, description, examples, functions, library })
}

/// # Safety
/// `raw` follows the ABI.
unsafe fn analysis(
    raw: &abi::Analysis,
    version: &str,
    library: &'static Library,
) -> Result<Analysis, String> {
    // SAFETY: the caller's promise.
    let [name, description] = [raw.name, raw.description].map(|raw| unsafe { text(raw) });
    let name = checked_name("analysis", name, "_")?;
    let mut fields: Vec<Field> = Vec::new();
    // SAFETY: the caller's promise.
    for raw in unsafe { read_list(raw.fields, offset_of!(abi::Field, scope) + 4) }? {
        // SAFETY: the caller's promise.
        let [field, description] = [raw.name, raw.description].map(|raw| unsafe { text(raw) });
        let field = checked_name("field", field, "_")?;
        let value_type = ValueType::ALL.iter().copied().find(|&it| it as u32 == raw.value_type);
        let scope = Scope::ALL.iter().copied().find(|&it| it as u32 == raw.scope);
        let (Some(value_type), Some(scope)) = (value_type, scope) else {
            return Err(format!("the field {name}.{field} has no valid type or scope"));
        };
        if fields.iter().any(|earlier| earlier.name == field) {
            return Err(format!("name clash: the field {name}.{field} is declared twice"));
        }
        fields.push(Field { name: field, description, value_type, scope });
    }
    let run = raw.run.filter(|_| !fields.is_empty());
    let run = run.ok_or_else(|| format!("the analysis \"{name}\" lacks fields or run"))?;
    Ok(Analysis { name, description, version: version.to_owned(), fields, library, run })
}
