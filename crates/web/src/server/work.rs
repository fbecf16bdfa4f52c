//! Running each request on a thread of its own, within its limits.

use std::future::{Ready, ready};
use std::sync::Arc;
use std::time::Duration;

use axum::body::to_bytes;
use axum::extract::{RawPathParams, Request};
use axum::http::{StatusCode, Uri};
use axum::response::Response;
use axum::routing::{MethodFilter, MethodRouter, on};
use semicat_core::Control;
use semicat_engine::wording::grouped;
use tokio::sync::{Semaphore, oneshot};
use tokio::time::timeout;

use crate::parameters::Parameters;
use crate::refusal::{Refusal, Result};
use crate::visit::Visit;
use crate::{Settings, api, pages};

/// How long after its deadline a computation that has not stopped is given up on.
const GRACE: Duration = Duration::from_secs(1);
const BODY_TIME: Duration = Duration::from_secs(30);
const STACK_BYTES: usize = 8 << 20;

pub type Handler = fn(&Visit) -> Result<Response>;

/// Requests of one sort, of which only so many run at once. Those in other lanes never wait for them.
#[derive(Clone)]
pub struct Lane {
    pub settings: Arc<Settings>,
    noun: &'static str,
    width: usize,
    places: Arc<Semaphore>,
}

/// Work in progress, which is cancelled if this is dropped, as it is when the client goes away.
pub struct Job(Control);

impl Drop for Job {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Lane {
    pub fn new(settings: &Arc<Settings>, noun: &'static str, width: usize) -> Lane {
        Lane {
            settings: Arc::clone(settings),
            noun,
            width,
            places: Arc::new(Semaphore::new(width)),
        }
    }

    pub fn route(&self, methods: MethodFilter, handler: Handler) -> MethodRouter {
        let lane = self.clone();
        on(methods, move |captures: RawPathParams, uri: Uri, request: Request| async move {
            let captures = captures.iter().map(|(_, value)| value.to_owned()).collect();
            let answer = lane.answer(handler, captures, request).await;
            answer.unwrap_or_else(|refusal| refuse(&lane.settings, &uri, &refusal))
        })
    }

    async fn answer(
        &self,
        handler: Handler,
        captures: Vec<String>,
        request: Request,
    ) -> Result<Response> {
        let time = self.settings.limits.time;
        let (sender, receiver) = oneshot::channel();
        let work = Box::new(move |visit: Visit| drop(sender.send(handler(&visit))));
        let _job = self.start(captures, request, time, work).await?;
        let answer =
            timeout(time.saturating_add(GRACE), receiver).await.map_err(|_| Refusal::OutOfTime)?;
        answer.map_err(|_| crashed())?
    }

    /// Reads the request, waits for a place, and sets `work` going with `time` to run.
    pub async fn start(
        &self,
        captures: Vec<String>,
        request: Request,
        time: Duration,
        work: Box<dyn FnOnce(Visit) + Send>,
    ) -> Result<Job> {
        let limits = self.settings.limits;
        let parameters = Parameters::parse(request.uri().query().unwrap_or_default().as_bytes());
        let body = timeout(BODY_TIME, to_bytes(request.into_body(), limits.body_bytes)).await;
        let body = body.map_err(|_| {
            let message = format!("the body did not arrive within {} s", BODY_TIME.as_secs());
            Refusal::Stated(StatusCode::REQUEST_TIMEOUT, message)
        })?;
        let body = body.map_err(|_| {
            let limit = grouped(limits.body_bytes);
            let message = format!(
                "the body is past the limit of {limit} bytes; `semicat show FILE` has none"
            );
            Refusal::Stated(StatusCode::PAYLOAD_TOO_LARGE, message)
        })?;
        let place =
            timeout(limits.time, Arc::clone(&self.places).acquire_owned()).await.map_err(|_| {
                let message = format!(
                    "the server is at its limit of {} {} at once; try again",
                    self.width, self.noun
                );
                Refusal::Stated(StatusCode::SERVICE_UNAVAILABLE, message)
            })?;

        let job = Job(limits.control(time));
        let visit = Visit::new(&self.settings, job.0.clone(), captures, parameters, body);
        // With a pool of its own, a request's parallel steps cannot queue behind another's. The pool
        // outlives its handle until the work ends, and a panic ends only that work.
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .stack_size(STACK_BYTES)
            .panic_handler(drop);
        pool.build().map_err(Refusal::internal)?.spawn(move || {
            work(visit);
            drop(place);
        });
        Ok(job)
    }
}

pub fn crashed() -> Refusal {
    Refusal::internal("the request met a bug; please report it, with what the server printed")
}

/// A refusal as JSON or as a page, whichever was asked for.
pub fn refuse(settings: &Settings, uri: &Uri, refusal: &Refusal) -> Response {
    let (status, message) = (refusal.status(), refusal.message(&settings.limits));
    if uri.path().starts_with("/api/") {
        api::refusal(status, &message)
    } else {
        pages::refusal(status, &message)
    }
}

/// A handler that always refuses.
pub fn refusing(
    settings: &Arc<Settings>,
    refusal: fn() -> Refusal,
) -> impl Fn(Uri) -> Ready<Response> + Clone + use<> {
    let settings = Arc::clone(settings);
    move |uri| ready(refuse(&settings, &uri, &refusal()))
}
