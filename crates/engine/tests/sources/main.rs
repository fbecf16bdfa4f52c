//! What can be given as a source, and what is made of it.

mod constructions;
mod exports;
mod languages;
mod presentations;
mod universes;

use std::sync::{Arc, Mutex};

use semicat_engine::{Engine, Id, Notice, Source, Structure};

fn engine() -> Engine {
    Engine::temporary().unwrap()
}

#[track_caller]
fn structure(source: &str) -> Structure {
    let input = engine().input(source).unwrap_or_else(|error| panic!("{source}: {error}"));
    input.built.into_structure()
}

#[track_caller]
fn id(source: impl Into<Source>) -> Id {
    let engine = engine();
    engine.classify(&engine.input(source).unwrap()).unwrap().id
}

#[track_caller]
fn refusal(source: &str) -> String {
    engine().input(source).expect_err(source).to_string()
}

fn warnings(source: &str) -> String {
    let heard = Arc::new(Mutex::new(String::new()));
    let ear = Arc::clone(&heard);
    let listen = move |notice| {
        if let Notice::Warning(text) = notice {
            *ear.lock().unwrap() += &text;
        }
    };
    engine().on_notice(listen).given(source).unwrap();
    heard.lock().unwrap().clone()
}

/// The order, and the numbers of idempotents, R-classes and L-classes.
#[track_caller]
fn counts(source: &str) -> [usize; 4] {
    let structure = structure(source);
    let green = structure.semigroup().green();
    [structure.order(), green.idempotents().len(), green.r_count(), green.l_count()]
}
