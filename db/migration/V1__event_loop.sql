-- The working tables of the loop: intake -> waiting_event -> worker -> outbox -> relay.

-- Every event ever taken in, so that a repeat has no effect.
create table seen_event (
    identity bytea primary key, -- SHA-256 of its source and id
    content  bytea not null     -- SHA-256 of what it says
);

-- A running instance renews its lease every second. The rows of one whose lease has lapsed are adopted by another.
create table lease (
    instance uuid primary key,
    until    timestamptz not null
);

-- Events that are stored and not yet settled. Rows are deleted, never read past a cursor: positions commit out of order.
create table waiting_event (
    shop             text        not null,
    position         bigint generated always as identity,
    instance         uuid        not null,
    received_at      timestamptz not null default now(),
    posted_by        text,
    record_topic     text        not null,
    record_partition integer     not null,
    record_offset    bigint      not null,
    original         bytea       not null, -- the record's value, byte for byte
    event            bytea,                -- in structured mode; null where the record is no event
    rejection        text,                 -- set where intake already knows that it cannot apply
    primary key (shop, position),
    check (event is not null or rejection is not null)
) with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000, vacuum_truncate = false);

-- A worker commits only if the version is still the one that it read.
create table shop (
    id      text primary key,
    version bigint not null
) with (fillfactor = 50);

create table closed_order (
    shop    text not null references shop,
    id      text not null,
    closure text not null check (closure in ('FINISHED', 'CANCELLED')),
    primary key (shop, id)
);

-- Messages that are committed and not yet known to be on Kafka.
create table outbox (
    kind       text        not null check (kind in ('SCHEDULE', 'REJECTION')),
    shop       text        not null,
    position   bigint generated always as identity,
    instance   uuid        not null,
    created_at timestamptz not null default now(),
    message_id text        not null,
    event_time bigint      not null, -- epoch seconds
    data       bytea       not null, -- JSON, compressed with zstd
    primary key (kind, shop, position)
) with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 500, vacuum_truncate = false);

alter table outbox alter column data set storage external;
