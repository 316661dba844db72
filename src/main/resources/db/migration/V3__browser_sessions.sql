-- The credential is encrypted under the cookie's secret, of which only the hash is kept.
create table browser_session (
    sha256     text primary key,
    credential bytea not null,
    expires_at timestamptz not null
);
