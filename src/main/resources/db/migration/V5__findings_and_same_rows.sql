-- Absent where the dataset was stored before uploads were searched for findings.
alter table dataset add findings text;

-- Absent where the upload did not declare what its rewards belong to.
alter table model add rewards text;

-- Keyed by content, like the risk, so that deleting a dataset forgets nothing. Files that differ only in what the
-- canonical form drops have one digest and a fingerprint each.
create table fingerprint (
    team         text not null,
    input_sha256 text not null,
    sha256       text not null,
    format       text not null,
    data         bytea not null,
    primary key (team, input_sha256, sha256)
);
alter table fingerprint alter data set storage external;

-- Datasets that share rows. Each link is stored in both directions.
create table same_rows (
    team         text not null,
    input_sha256 text not null,
    other_sha256 text not null,
    primary key (team, input_sha256, other_sha256)
);

-- For asking since when a team has had a table.
create index on policy (team, sha256);
