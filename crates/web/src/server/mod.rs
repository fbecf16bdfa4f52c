//! Listening, and which code answers which path.

mod guard;
mod stream;
mod work;

use std::io;
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use axum::http::StatusCode;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::routing::{MethodFilter, get};
use axum::{Router, middleware};
use semicat_engine::{Control, Engine, Kind};

use crate::refusal::Refusal;
use crate::{Settings, api, download, pages};
use work::Lane;

/// A server that is listening, but not yet answering.
pub struct Server {
    listener: TcpListener,
    settings: Arc<Settings>,
}

impl Server {
    /// Starts to listen.
    pub fn bind(mut settings: Settings) -> io::Result<Server> {
        let listener = TcpListener::bind(settings.address)?;
        settings.address = listener.local_addr()?;
        Ok(Server { listener, settings: Arc::new(settings) })
    }

    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.settings.address
    }

    /// Answers requests until `control` is cancelled.
    pub fn run(self, control: &Control) -> io::Result<()> {
        let holdings =
            Engine::open(&self.settings.catalogue).snapshot().and_then(|it| it.holdings());
        for holding in holdings.iter().flatten().filter(|holding| holding.kind == Kind::Semigroup) {
            Engine::index_smallsemi_numbers(holding.order);
        }
        self.listener.set_nonblocking(true)?;
        // One thread moves all the bytes. Requests are worked out on others.
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            tokio::spawn(axum::serve(listener, router(&self.settings)).into_future());
            while control.check().is_ok() {
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
            Ok(())
        })
    }
}

fn router(settings: &Arc<Settings>) -> Router {
    let reading = Lane::new(settings, "requests", 64);
    let identifying = Lane::new(settings, "identifications", 8);
    let downloading = Lane::new(settings, "downloads", 8);
    let read = |handler| reading.route(MethodFilter::GET, handler);
    let paste = |handler| identifying.route(MethodFilter::GET.or(MethodFilter::POST), handler);
    let asset = |media_type: &'static str, content: &'static str| {
        get(move || async move {
            ([(CONTENT_TYPE, media_type), (CACHE_CONTROL, "max-age=600")], content)
        })
    };
    Router::new()
        .route("/", read(pages::front))
        .route("/search", read(pages::search))
        .route("/filter", read(pages::filter))
        .route("/download", downloading.stream(download::matches))
        .route("/s/{id}", read(pages::entry))
        .route("/s/{id}/dual", read(pages::dual))
        .route("/s/{id}/group/{class}", read(pages::group))
        .route("/s/{id}/local-monoid/{class}", read(pages::local_monoid))
        .route("/s/{id}/download", read(download::entry))
        .route("/s/{id}/{picture}", read(download::picture))
        .route("/identify", paste(pages::identify))
        .route("/names", read(pages::names))
        .route("/fields", read(pages::fields))
        .route("/api", read(pages::api))
        .route("/api/stats", read(api::stats))
        .route("/api/fields", read(api::fields))
        .route("/api/search", read(api::search))
        .route("/api/s/{id}", read(api::entry))
        .route("/api/identify", paste(api::identify))
        .route(
            "/style.css",
            asset("text/css; charset=utf-8", include_str!("../../assets/style.css")),
        )
        .route("/icon.svg", asset("image/svg+xml", include_str!("../../assets/icon.svg")))
        .fallback(work::refusing(settings, || Refusal::not_found("there is no such page")))
        .method_not_allowed_fallback(work::refusing(settings, || {
            Refusal::Stated(
                StatusCode::METHOD_NOT_ALLOWED,
                "this path does not take that method".to_owned(),
            )
        }))
        .layer(middleware::from_fn_with_state(Arc::clone(settings), guard::guard))
}
