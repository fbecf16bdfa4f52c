//! Tests that a plugin keeps the laws on which the catalogue relies.

use semicat_core::build::Built;
use semicat_core::universe::Universe as _;
use semicat_core::{Control, Description, Element, Error, Structure, Table, families};
use semicat_plugin::testing::{Operations, check_laws};
use semicat_plugin::{self as kit, Json, Scope, Value};

use crate::universe::Opened;
use crate::{Analysis, Given, Universe, crash};

/// What was tested if all is well, else the law broken and a case that breaks it.
pub type Verdict = Result<String, String>;

/// Tests the laws of a universe on its own examples and on `extra` ones, each a JSON object of
/// parameters and the generators as JSON.
pub fn universe(
    universe: &Universe,
    extra: &[(String, Vec<String>)],
    control: &Control,
) -> Verdict {
    let mut examples = own_examples(universe)
        .ok_or("its examples are not a JSON array of objects that each hold \"generators\"")?;
    examples.extend_from_slice(extra);
    if examples.is_empty() {
        return Err("it has no examples to test; give one with --on SOURCE".to_owned());
    }
    let mut elements = 0;
    for (parameters, generators) in &examples {
        let place = |cause: String| format!("{cause} (with parameters {parameters})");
        let (opened, generators) = universe
            .open(parameters, generators, control)
            .map_err(|error| place(error.to_string()))?;
        elements += check_laws(&opened, &generators).map_err(|error| place(error.to_string()))?;
    }
    Ok(format!(
        "associativity, identity, and print then parse hold on {elements} elements of {} example(s)",
        examples.len()
    ))
}

fn own_examples(universe: &Universe) -> Option<Vec<(String, Vec<String>)>> {
    if universe.examples.is_empty() {
        return Some(Vec::new());
    }
    let examples: Vec<serde_json::Map<_, _>> = serde_json::from_str(&universe.examples).ok()?;
    let split = |mut example: serde_json::Map<_, _>| {
        let generators = example.shift_remove("generators")?;
        let generators = generators.as_array()?.iter().map(ToString::to_string).collect();
        Some((serde_json::Value::Object(example).to_string(), generators))
    };
    examples.into_iter().map(split).collect()
}

fn to_kit(error: Error) -> kit::Error {
    kit::Error::failed(error.to_string())
}

impl Operations for Opened {
    fn size(&self) -> usize {
        self.element_size()
    }

    fn read(&self, json: &Json) -> kit::Result<Vec<u8>> {
        self.parse(&json.to_string()).map_err(to_kit)
    }

    fn show(&self, element: &[u8]) -> kit::Result<Json> {
        Json::parse(&self.print(element).map_err(to_kit)?)
    }

    fn one(&self) -> Option<Vec<u8>> {
        self.identity()
    }

    fn times(&self, left: &[u8], right: &[u8]) -> kit::Result<Vec<u8>> {
        let mut product = vec![0; self.size()];
        self.times_each(left, right, &mut product).map(|()| product)
    }

    fn times_each(&self, lefts: &[u8], rights: &[u8], products: &mut [u8]) -> kit::Result<()> {
        self.multiply(lefts, rights, products).map_err(to_kit)
    }
}

/// Groups, bands, inverse and nilpotent semigroups, and some that are none of these.
const SAMPLES: [&str; 12] = [
    "C(1)",
    "C(6)",
    "S(3)",
    "T(2)",
    "T(3)",
    "I(3)",
    "O(4)",
    "LeftZero(3)",
    "Null(4)",
    "Brandt(2)",
    "RectangularBand(2,3)",
    "Monogenic(3,2)",
];

const RELABELLINGS: usize = 4;

/// Tests, on some structures of its own choice and on `extra` ones, that an analysis gives the
/// same answer twice, and that what it stores depends on no more than it declares.
pub fn analysis(analysis: &Analysis, extra: &[(&str, Given<'_>)], control: &Control) -> Verdict {
    let samples = samples(control).map_err(|error| error.to_string())?;
    let own = samples.iter().map(|(name, built, universe)| {
        (*name, Given::new(built, universe.map(|name| (name, "{}"))))
    });
    let (mut tested, mut declined) = (0, Vec::new());
    for (name, given) in own.chain(extra.iter().copied()) {
        match crash::working_on(name, || relabelling_fault(analysis, given, control)) {
            Ok(None) => tested += 1,
            Ok(Some(fault)) => return Err(format!("{fault}, on {name}")),
            // An analysis may be meant for groups only, say.
            Err(Error::Invalid(_) | Error::TooLarge(_)) => declined.push(name),
            Err(error) => return Err(format!("{error}, on {name}")),
        }
    }
    if tested == 0 {
        return Err("it declined every structure tried; give one with --on SOURCE".to_owned());
    }
    let mut verdict = format!("the same answers after relabelling, on {tested} structure(s)");
    if !declined.is_empty() {
        verdict += &format!("; it declined {}", declined.join(", "));
    }
    Ok(verdict)
}

type Sample = (&'static str, Built, Option<&'static str>);

fn samples(control: &Control) -> Result<Vec<Sample>, Error> {
    use semicat_core::description::Generators::Transformations;
    let mut samples = Vec::new();
    for (name, family) in SAMPLES.into_iter().filter_map(|it| Some((it, families::parse(it)?))) {
        let family = family?;
        let maps = matches!(family, Description::Generated { generators: Transformations(_), .. });
        samples.push((name, Built::new(&family, control)?, maps.then_some("transformation")));
    }
    let arrow = Table::from_one_based(&[[1, 0, 3], [0, 2, 0], [0, 3, 0]])?;
    let arrow = Structure::from_table(&arrow, control)?;
    samples.push(("the category of one arrow between two objects", arrow.into(), None));
    Ok(samples)
}

fn relabelling_fault(
    analysis: &Analysis,
    given: Given<'_>,
    control: &Control,
) -> Result<Option<String>, Error> {
    let expected = analysis.run_given(given, control)?;
    let compare = |found: Vec<Value>, scope: Scope, change: &str| {
        let mut fields = analysis.fields.iter().zip(expected.iter().zip(&found));
        let (field, (before, after)) = fields.find(|(field, (before, after))| {
            let known = before.value_type().is_some() && after.value_type().is_some();
            field.scope as u32 <= scope as u32 && known && before != after
        })?;
        let (name, before, after) = (&field.name, before.text(), after.text());
        Some(format!("the field \"{name}\" changed from {before:.40} to {after:.40} {change}"))
    };
    let structure = given.built.structure();
    let (again, bare) = (analysis.run_given(given, control)?, analysis.run(structure, control)?);
    let mut fault = compare(again, Scope::Representation, "on a second run")
        .or_else(|| compare(bare, Scope::Class, "without the generators as given"));
    let table = structure.to_table()?;
    let mut labels: Vec<Element> = structure.elements().collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..RELABELLINGS {
        random.shuffle(&mut labels);
        let relabelled = Structure::from_table(&table.relabelled(&labels), control)?;
        fault = fault.or(compare(
            analysis.run(&relabelled, control)?,
            Scope::Class,
            "after relabelling",
        ));
    }
    Ok(fault)
}
