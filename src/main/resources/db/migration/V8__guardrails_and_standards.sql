-- A revocation with the scope POLICY blocks the candidate against the baseline until it is lifted.
alter table certificate
    add guardrails_id uuid references blob,
    add blocks_policy boolean not null default false,
    add lifted_at timestamptz,
    add lifted_by text;

-- Versions never change.
create table standard (
    id         uuid primary key,
    team       text not null,
    name       text not null,
    version    integer not null,
    format     text not null,
    body       text not null,
    created_by text not null,
    created_at timestamptz not null,
    unique (team, name, version)
);
