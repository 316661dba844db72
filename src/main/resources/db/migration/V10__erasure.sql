-- An erased dataset keeps its entry, which its certificates refer to, and has no rows.
alter table dataset add erased_at timestamptz, add erased_by text, add erasure_reason text;
