-- What was stored before there were teams belongs to the team "default".
alter table policy add team text not null default 'default';
alter table model add team text not null default 'default';
alter table dataset add team text not null default 'default';
alter table certification add team text not null default 'default';
alter table risk_charge
    add team text not null default 'default',
    drop constraint risk_charge_pkey,
    add primary key (team, input_sha256, test);

-- The attestation is bytea, since its signature covers exact bytes.
alter table certificate
    add team text not null default 'default',
    add attestation bytea,
    add revoked_at timestamptz,
    add revoked_by text,
    add revocation_reason text;

create index on policy (team, id);
create index on model (team, id);
create index on dataset (team, id);
create index on certification (team, id);

create table api_key (
    id         uuid primary key,
    team       text not null,
    name       text not null,
    scope      text not null,
    sha256     text not null unique,
    created_at timestamptz not null,
    revoked_at timestamptz
);

-- Retiring a key erases its private half.
create table signing_key (
    id          text primary key,
    public_key  bytea not null,
    private_key bytea,
    created_at  timestamptz not null,
    retired_at  timestamptz
);
create unique index one_active_signing_key on signing_key ((true)) where retired_at is null;

create table audit_event (
    id      uuid primary key,
    team    text not null,
    actor   text not null,
    action  text not null,
    subject text not null,
    at      timestamptz not null
);
create index on audit_event (team, id);

create table idempotency_key (
    team        text not null,
    key         text not null,
    fingerprint text not null,
    resource_id uuid not null,
    primary key (team, key)
);
create index on idempotency_key (resource_id);

alter table logged_policy
    add team text not null default 'default',
    drop constraint logged_policy_pkey,
    add primary key (team, dataset_sha256, policy_sha256);
