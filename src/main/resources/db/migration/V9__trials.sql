-- The state is all that the next batch needs of the earlier ones.
create table trial (
    id               uuid primary key,
    team             text not null,
    status           text not null,
    request          text not null,
    parameters       text not null,
    baseline_id      uuid not null references policy,
    candidate_id     uuid not null references policy,
    logger_id        uuid references policy,
    baseline_sha256  text not null,
    candidate_sha256 text not null,
    confidence       double precision not null,
    applied          integer not null default 0,
    format           text not null,
    state            text,
    findings         text not null default '[]',
    harm             text,
    certificate_id   uuid references certificate,
    lifted_at        timestamptz,
    created_at       timestamptz not null
);
create index on trial (team, id);
create index on trial (candidate_sha256, baseline_sha256);
create index on trial (baseline_id);
create index on trial (candidate_id);
create index on trial (logger_id);

-- Each batch is a job. The one that ends in an ACCEPT becomes the trial's certification.
create table trial_batch (
    trial_id   uuid not null references trial,
    position   integer not null,
    job_id     uuid not null unique references certification,
    dataset_id uuid not null references dataset,
    outline    text not null,
    look       text,
    primary key (trial_id, position)
);
create index on trial_batch (dataset_id);

alter table certification add is_batch boolean not null default false;
alter table certificate add trial text;
