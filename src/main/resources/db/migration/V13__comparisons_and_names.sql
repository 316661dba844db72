-- A comparison is one job for each of its candidates, and they share one risk.
create table comparison (
    id         uuid primary key,
    team       text not null,
    name       text,
    request    text not null,
    created_at timestamptz not null
);
create index on comparison (team, id);

-- A name repeats the request's, so that lists can filter by it.
alter table certification
    add column name text,
    add column comparison_id uuid references comparison;
create index on certification (comparison_id) where comparison_id is not null;
create index on certification (name) where name is not null;

alter table trial add column name text;
