-- The SQL that gave a dataset's rows, as its uploader's word.
alter table dataset add column query text;
