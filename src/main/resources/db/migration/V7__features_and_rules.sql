-- Absent where the dataset was stored before it could have features, computed columns or a filter.
alter table dataset add parameters text, add shape text;

alter table policy add kind text not null default 'TABLE', add artifact_sha256 text;
create index on policy (artifact_sha256) where artifact_sha256 is not null;
