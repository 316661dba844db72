-- Absent where the certificate was issued under urn:surety:certificate:1, whose test is planned again to verify it.
alter table certificate add plan_id uuid references blob;
