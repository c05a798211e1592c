//! HTTP on 127.0.0.1. One thread answers in turn, so no two requests change the font at once.

use std::cell::RefCell;
use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::HeaderValue;
use hyper::server::conn::http1;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::access::Access;
use super::assets;
use super::requests::error_json;
use super::state::Studio;

/// The largest real request, a pen's clicks, is a few kilobytes.
const MAX_BODY: usize = 64 << 10;
/// How often the font's files and Ctrl-C are looked at.
const TICK: Duration = Duration::from_millis(250);
/// How long after its warning a second Ctrl-C quits.
const SECOND_THOUGHTS: Duration = Duration::from_secs(10);
const JSON: &str = "application/json";
const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

pub(crate) struct Server {
    listener: TcpListener,
    access: Access,
    is_interrupted: Arc<AtomicBool>,
    is_terminated: Arc<AtomicBool>,
}

impl Server {
    /// Port 0 is any free one.
    pub fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        let flag = |signal| {
            let flag = Arc::<AtomicBool>::default();
            signal_hook::flag::register(signal, flag.clone()).map(|_| flag)
        };
        Ok(Self {
            access: Access::new(listener.local_addr()?.port())?,
            listener,
            is_interrupted: flag(SIGINT)?,
            is_terminated: flag(SIGTERM)?,
        })
    }

    pub fn url(&self) -> String {
        self.access.url()
    }

    /// Serves until it is told to stop.
    pub fn run(self, studio: Studio, warn: impl Fn(&str)) -> io::Result<()> {
        let (runtime, studio) = (
            tokio::runtime::Builder::new_current_thread().enable_all().build()?,
            Rc::new(RefCell::new(studio)),
        );
        tokio::task::LocalSet::new().block_on(&runtime, async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            tokio::task::spawn_local(accept(listener, self.access.into(), studio.clone()));
            let mut warned: Option<Instant> = None;
            while !self.is_terminated.load(Ordering::SeqCst) {
                tokio::time::sleep(TICK).await;
                studio.borrow_mut().watch();
                if self.is_interrupted.swap(false, Ordering::SeqCst) {
                    let is_sure = warned.is_some_and(|at| at.elapsed() < SECOND_THOUGHTS);
                    match studio.borrow_mut().warn_of_quitting() {
                        Some(warning) if !is_sure => warn(warning),
                        _ => break,
                    }
                    warned = Some(Instant::now());
                }
            }
            Ok(())
        })
    }
}

async fn accept(
    listener: tokio::net::TcpListener,
    access: Rc<Access>,
    studio: Rc<RefCell<Studio>>,
) {
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // Out of file handles, say. Retry, since quitting would lose unsaved work.
            tokio::time::sleep(TICK).await;
            continue;
        };
        // Send small answers at once, or dragging would lag.
        stream.set_nodelay(true).ok();
        let (access, studio) = (access.clone(), studio.clone());
        let service = hyper::service::service_fn(move |request| {
            let (access, studio) = (access.clone(), studio.clone());
            async move { Ok::<_, Infallible>(respond(request, &access, &studio).await) }
        });
        tokio::task::spawn_local(
            http1::Builder::new()
                .timer(TokioTimer::new())
                .serve_connection(TokioIo::new(stream), service),
        );
    }
}

async fn respond(
    request: Request<Incoming>,
    access: &Access,
    studio: &RefCell<Studio>,
) -> Response<Full<Bytes>> {
    let (head, body) = request.into_parts();
    let refusal = |status, cause: &str| response(status, JSON, error_json(cause));
    let too_large = || {
        refusal(
            StatusCode::PAYLOAD_TOO_LARGE,
            &format!("a request may have {MAX_BODY} bytes at most"),
        )
    };
    match (access.admit(head.uri.path(), &head.headers), head.method) {
        (Err(cause), _) => refusal(StatusCode::FORBIDDEN, cause),
        (Ok("api"), Method::POST) if body.size_hint().lower() > MAX_BODY as u64 => too_large(),
        (Ok("api"), Method::POST) => match Limited::new(body, MAX_BODY).collect().await {
            Ok(body) => {
                let (status, answer) = studio.borrow_mut().answer(&body.to_bytes());
                response(status, JSON, answer)
            }
            Err(error) if error.is::<LengthLimitError>() => too_large(),
            Err(_) => refusal(StatusCode::BAD_REQUEST, "the request was cut short"),
        },
        (Ok(path), Method::GET) if path != "api" => match assets::find(path) {
            Some((kind, text)) => response(StatusCode::OK, kind, text),
            None => refusal(StatusCode::NOT_FOUND, "the studio has no such page"),
        },
        _ => refusal(StatusCode::METHOD_NOT_ALLOWED, "get the page, or post to its api"),
    }
}

fn response(
    status: StatusCode,
    kind: &'static str,
    body: impl Into<Bytes>,
) -> Response<Full<Bytes>> {
    let mut response = Response::new(Full::new(body.into()));
    *response.status_mut() = status;
    for (name, value) in HEADERS.into_iter().chain([("content-type", kind)]) {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
