-- Large content lies in compressed chunks, so that it is streamed and has no size limit.
create table blob (
    id     uuid primary key,
    format text not null,
    sha256 text not null,
    bytes  bigint not null
);

create table blob_chunk (
    blob_id  uuid not null references blob on delete cascade deferrable initially deferred,
    position integer not null,
    data     bytea not null,
    primary key (blob_id, position)
);
alter table blob_chunk alter data set storage external;

create table policy (
    id         uuid primary key,
    name       text not null,
    sha256     text not null,
    blob_id    uuid not null references blob,
    rows       integer not null,
    states     integer not null,
    actions    integer not null,
    notes      text not null,
    created_at timestamptz not null
);

create table model (like policy including all, foreign key (blob_id) references blob);

create table dataset (
    like policy including all,
    transitions bigint not null,
    episodes    bigint not null,
    moves       bigint not null,
    bins        text,
    foreign key (blob_id) references blob
);

-- The frequency tables that were handed out, so that one is recognised when it comes back as a baseline.
create table logged_policy (
    dataset_sha256 text not null,
    policy_sha256  text not null,
    primary key (dataset_sha256, policy_sha256)
);

create table certification (
    id           uuid primary key,
    status       text not null,
    progress     double precision not null,
    attempts     integer not null,
    request      text not null,
    dataset_id   uuid references dataset,
    model_id     uuid references model,
    baseline_id  uuid not null references policy,
    candidate_id uuid references policy,
    failure      text,
    created_at   timestamptz not null,
    finished_at  timestamptz,
    check ((dataset_id is null) <> (model_id is null))
);
create index on certification (status) where status in ('QUEUED', 'RUNNING');
create index on certification (dataset_id);
create index on certification (model_id);
create index on certification (baseline_id);
create index on certification (candidate_id);

-- The body is the certificate. The other columns repeat the parts of it that are searched.
create table certificate (
    id               uuid primary key references certification,
    format           text not null,
    body             text not null,
    verdict          text not null,
    guarantee        text not null,
    confidence       double precision not null,
    improvement      double precision not null,
    proposed         boolean not null,
    input_sha256     text not null,
    baseline_sha256  text not null,
    candidate_sha256 text not null,
    candidate_id     uuid not null references policy,
    shadow_model_id  uuid references model,
    witness_id       uuid not null references blob,
    issued_at        timestamptz not null
);
create index on certificate (candidate_sha256, baseline_sha256);
create index on certificate (candidate_id);
create index on certificate (shadow_model_id);

-- Keyed by content, so that deleting a dataset and uploading it again forgets nothing.
create table risk_charge (
    input_sha256 text not null,
    test         text not null,
    risk         double precision not null,
    primary key (input_sha256, test)
);

-- The queue, with the columns that db-scheduler reads.
create table scheduled_tasks (
    task_name            text not null,
    task_instance        text not null,
    task_data            bytea,
    execution_time       timestamptz not null,
    picked               boolean not null,
    picked_by            text,
    last_success         timestamptz,
    last_failure         timestamptz,
    consecutive_failures integer,
    last_heartbeat       timestamptz,
    version              bigint not null,
    priority             smallint,
    primary key (task_name, task_instance)
);
create index on scheduled_tasks (execution_time);
create index on scheduled_tasks (last_heartbeat);
