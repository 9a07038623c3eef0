-- How far each partition of the events topic is stored. It commits with the events, so a backup holds both.
create table topic_offset (
    topic       text        not null,
    partition   integer     not null,
    topic_id    text        not null, -- Kafka's; a topic that is made anew has another
    next_offset bigint      not null,
    catch_up_to bigint      not null, -- until it is reached, workers wait for the earlier events that may lie before it
    moved_at    timestamptz not null default now(),
    missed      bigint      not null default 0, -- records that Kafka deleted before they were read
    primary key (topic, partition)
) with (fillfactor = 20);

-- One row.
create table replan_deployment (
    seal_key        bytea  not null, -- shows that a record was posted through this deployment's HTTP route
    schedules_topic text,            -- Kafka's id of the topic that has every shop's latest schedule
    first_version   bigint not null default 0 -- of a new shop: above that of any erased one
);
insert into replan_deployment (seal_key)
    values (sha256(convert_to(gen_random_uuid()::text || gen_random_uuid()::text, 'UTF8')));

alter table seen_event
    add shop    text, -- null for the events of 0.1.0
    add seen_at timestamptz not null default now();
create index seen_event_by_shop on seen_event (shop, seen_at) where shop is not null;

-- A shop's events apply by record_time, in epoch milliseconds. It never falls within one partition.
alter table waiting_event
    add record_time bigint   not null default 0,
    add adopted     boolean  not null default false, -- and not yet tried by its new instance
    add attempts    smallint not null default 0;     -- by instances that adopted it
alter table waiting_event alter record_time set default (extract(epoch from clock_timestamp()) * 1000)::bigint;
create index waiting_event_in_order on waiting_event (shop, record_time, position);
