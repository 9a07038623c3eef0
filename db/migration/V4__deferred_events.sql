-- Events that name an order which their shop does not know yet. They have left waiting_event, so that others go on.
create table deferred_event (
    shop             text        not null,
    position         bigint      not null, -- as it was in waiting_event
    place            bigint generated always as identity, -- in which they apply
    until            bigint      not null, -- epoch seconds on the shop's clock
    source           text        not null,
    id               text        not null,
    received_at      timestamptz not null,
    posted_by        text,
    record_topic     text        not null,
    record_partition integer     not null,
    record_offset    bigint      not null,
    original         bytea       not null,
    event            bytea       not null,
    primary key (shop, position)
);

create index history_retractions on history_event (shop, revision) where type = 'event.retracted';
