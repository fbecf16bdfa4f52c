//! What is checked on every request, and said on every response.

use std::net::{IpAddr, Ipv6Addr};
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::header::{CONTENT_SECURITY_POLICY, HOST, REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use crate::Settings;

const POLICY: &str = "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; \
                      base-uri 'none'; frame-ancestors 'none'";

const WRONG_HOST: &str = "This server does not answer to that Host header. To allow a name, start \
                          it with --allow-host NAME.\n";

pub async fn guard(
    State(settings): State<Arc<Settings>>,
    request: Request,
    next: Next,
) -> Response {
    let host = request.headers().get(HOST).and_then(|host| host.to_str().ok());
    let (own, names) = (settings.address.ip(), &settings.allowed_hosts);
    let mut response = if host.is_some_and(|host| is_allowed(host, own, names)) {
        next.run(request).await
    } else {
        (StatusCode::FORBIDDEN, WRONG_HOST).into_response()
    };
    let headers = [
        (CONTENT_SECURITY_POLICY, POLICY),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (REFERRER_POLICY, "no-referrer"),
    ];
    response
        .headers_mut()
        .extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

/// Another site can point a name of its own at this machine and so read the pages (DNS rebinding).
/// It cannot do so with a number. The port is not compared, since a tunnel changes it.
fn is_allowed(host: &str, own: IpAddr, names: &[String]) -> bool {
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => host,
    };
    let address = match name.strip_prefix('[').and_then(|name| name.strip_suffix(']')) {
        Some(inside) => inside.parse::<Ipv6Addr>().map(IpAddr::V6),
        None => name.parse(),
    };
    address.is_ok_and(|address| address.is_loopback() || address == own || own.is_unspecified())
        || names
            .iter()
            .map(String::as_str)
            .chain(["localhost"])
            .any(|known| known.eq_ignore_ascii_case(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_must_be_listed_and_a_number_must_be_ours() {
        let allows = |own: &str, host: &str| {
            is_allowed(host, own.parse().unwrap(), &["maths.example".to_owned()])
        };
        for host in
            ["localhost", "LOCALHOST:80", "127.0.0.1:9", "[::1]", "[::1]:80", "Maths.example:1"]
        {
            assert!(allows("127.0.0.1", host), "{host}");
        }
        for host in [
            "",
            "other.example",
            "localhost.other.example",
            "localhost:80@other.example",
            "192.0.2.1",
        ] {
            assert!(!allows("127.0.0.1", host), "{host}");
        }
        assert!(allows("192.0.2.1", "192.0.2.1:80") && allows("0.0.0.0", "192.0.2.1"));
        assert!(!allows("0.0.0.0", "other.example"));
    }
}
