//! Finding all semigroups, semigroupoids or arrow-types of a size, to store or count them.
//!
//! An [`Enumeration`] becomes one job for each order. A job is cut into units, which run on all
//! threads and are recorded as they finish, so that the same request resumes after a crash.

mod arrow_types;
mod collector;
mod forecast;
mod job;
mod partial;
mod request;
mod restriction;
mod results;
mod room;
mod tables;
mod task;
mod theory;
mod totals;

pub use arrow_types::ArrowTypeTable;
pub use forecast::Forecast;
pub use request::{Enumeration, Subject};
pub use results::{Enumerated, Event, Found, Grouping, Shape};
pub use room::NoRoom;
pub use semicat_catalogue::Shard;
pub use semicat_search::PartialTable;
pub use semicat_search::arrow_types::{ArrowType, Census, Size};

#[doc(hidden)]
pub use {forecast::amounts, request::range_text};

use crate::{Engine, Result};
use job::Job;
use results::Reporter;

impl Engine {
    /// Finds every class that is asked for, and stores it unless the request only counts. There is
    /// one result for each order, or one in all for arrow-types.
    ///
    /// ```
    /// use semicat_engine::{Engine, Enumeration};
    ///
    /// let orders = Engine::temporary()?.enumerate(&Enumeration::semigroups(1..=4))?;
    /// assert_eq!(orders[3].isomorphism, 188u32.into());
    /// # Ok::<(), semicat_engine::Error>(())
    /// ```
    pub fn enumerate(&self, request: &Enumeration) -> Result<Vec<Enumerated>> {
        let (mut results, mut listed) = (Vec::new(), Vec::new());
        self.enumerate_with(request, |event| {
            match event {
                Event::Found(class) if request.list => listed.push(class),
                Event::Found(_) => {}
                Event::Finished(mut result) => {
                    if request.list {
                        result.examples = Some(std::mem::take(&mut listed));
                    }
                    results.push(*result);
                }
            }
            Ok(())
        })?;
        Ok(results)
    }

    /// As [`enumerate`](Self::enumerate), but hands on each class and result as it comes, in
    /// constant memory. An error from `listener` stops the enumeration.
    pub fn enumerate_with(
        &self,
        request: &Enumeration,
        mut listener: impl FnMut(Event) -> Result<()>,
    ) -> Result<()> {
        request.validate()?;
        let mut reporter = Reporter::new(request, &mut listener);
        match request.subject {
            Subject::ArrowTypes => arrow_types::run(self, request, &mut reporter),
            _ => tables::run(self, request, &mut reporter),
        }
    }

    /// Fails if [`enumerate`](Self::enumerate) would find fault with the request. It searches nothing.
    pub fn check_enumeration(&self, request: &Enumeration) -> Result<()> {
        request.validate()?;
        match request.subject {
            Subject::ArrowTypes => Ok(request.selection().validate()?),
            _ => Job::all(request, &self.control).map(drop),
        }
    }
}
