-- Who blocked the policy of a certificate that had been revoked already, when and why.
alter table certificate
    add column blocked_by text,
    add column blocked_at timestamptz,
    add column block_reason text;

-- The REJECT from which a trial was started.
alter table trial add column source_id uuid references certification;
create index on trial (source_id) where source_id is not null;
