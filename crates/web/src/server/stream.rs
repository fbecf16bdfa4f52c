//! Responses that are sent while they are written, in constant memory.

use std::io::{self, BufWriter, Write};
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use axum::body::Body;
use axum::extract::Request;
use axum::http::{HeaderMap, StatusCode, Uri, Version};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get};
use tokio::runtime::Handle;
use tokio::sync::{mpsc, oneshot};

use super::work::{Job, Lane, crashed, refuse};
use crate::refusal::{Refusal, Result};
use crate::visit::Visit;

const CHUNK_BYTES: usize = 1 << 16;
const MOST_HELD_BYTES: usize = 64 << 20;
/// How long a client may go without reading.
const PATIENCE: Duration = Duration::from_secs(60);

/// Announces the headers, then writes the body.
pub type Writer = fn(&Visit, &mut dyn FnMut(HeaderMap), &mut dyn Write) -> Result<()>;

/// `None` marks the end. Without it, the body was cut short.
type Piece = Result<Option<Vec<u8>>>;

struct Sender {
    pieces: mpsc::Sender<Piece>,
    runtime: Handle,
}

impl Sender {
    fn send(&self, piece: Piece) -> io::Result<()> {
        let sent = self.runtime.block_on(self.pieces.send_timeout(piece, PATIENCE));
        sent.map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

impl Write for &Sender {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.send(Ok(Some(bytes.to_vec()))).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Receiver {
    first: Option<Piece>,
    pieces: mpsc::Receiver<Piece>,
    _job: Job,
}

impl futures_core::Stream for Receiver {
    type Item = io::Result<Vec<u8>>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let piece = match self.first.take() {
            None => self.pieces.poll_recv(context),
            first => Poll::Ready(first),
        };
        // An error breaks the connection, so that no client takes part of a file for the whole.
        piece.map(|piece| match piece {
            Some(Ok(bytes)) => bytes.map(Ok),
            _ => Some(Err(io::ErrorKind::UnexpectedEof.into())),
        })
    }
}

impl Lane {
    pub fn stream(&self, writer: Writer) -> MethodRouter {
        let lane = self.clone();
        get(move |uri: Uri, request: Request| async move {
            let answer = lane.begin_stream(writer, request).await;
            answer.unwrap_or_else(|refusal| refuse(&lane.settings, &uri, &refusal))
        })
    }

    /// Waits for the first chunk, so that a failure before then is an ordinary refusal.
    async fn begin_stream(&self, writer: Writer, request: Request) -> Result<Response> {
        let time = self.settings.limits.download_time;
        let has_chunks = request.version() >= Version::HTTP_11;
        let (announce, headers) = oneshot::channel();
        let (pieces, mut received) = mpsc::channel(4);
        let sender = Sender { pieces, runtime: Handle::current() };
        let work = Box::new(move |visit: Visit| {
            let mut announce = Some(announce);
            let mut announce =
                |headers| drop(announce.take().map(|announce| announce.send(headers)));
            let mut out = BufWriter::with_capacity(CHUNK_BYTES, &sender);
            let outcome = writer(&visit, &mut announce, &mut out).and_then(|()| Ok(out.flush()?));
            drop(out.into_parts());
            drop(sender.send(outcome.map(|()| None)));
        });
        let job = self.start(Vec::new(), request, time, work).await?;
        let mut next = async || {
            received.recv().await.ok_or_else(crashed)?.map_err(|refusal| match refusal {
                Refusal::OutOfTime => {
                    let message = format!(
                        "the download was stopped at its limit of {} s; use `semicat export`",
                        time.as_secs()
                    );
                    Refusal::Stated(refusal.status(), message)
                }
                stated => stated,
            })
        };
        if !has_chunks {
            // Only a length, sent first, lets such a client tell a cut body from a whole one.
            let mut whole = Vec::new();
            while let Some(bytes) = next().await? {
                whole.extend(bytes);
                if whole.len() > MOST_HELD_BYTES {
                    let message = format!(
                        "over HTTP/1.0 a download is limited to {} MiB; use HTTP/1.1",
                        MOST_HELD_BYTES >> 20
                    );
                    return Err(Refusal::Stated(StatusCode::HTTP_VERSION_NOT_SUPPORTED, message));
                }
            }
            return Ok((headers.await.unwrap_or_default(), whole).into_response());
        }
        let first = next().await?;
        let body =
            Body::from_stream(Receiver { first: Some(Ok(first)), pieces: received, _job: job });
        Ok((headers.await.unwrap_or_default(), body).into_response())
    }
}
