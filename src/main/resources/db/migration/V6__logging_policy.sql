-- The evidence holds the logging policy, so it must outlive the certification that names it.
alter table certification add logger_id uuid references policy;
create index on certification (logger_id);
