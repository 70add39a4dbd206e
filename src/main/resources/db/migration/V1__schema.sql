-- A batch locks and rewrites its model's row. No index covers a column that changes and half of each block is left
-- free, so that PostgreSQL updates in place (HOT) and reuses the space without waiting for a vacuum.
create table model (
    id             bigint generated always as identity primary key,
    name           text collate "C" not null unique,
    definition     text not null,
    version        bigint not null,
    observations   bigint not null,
    -- Drawn at random by every commit. Unlike a version, it does not repeat after a database is restored from backup.
    stamp          bigint not null,
    -- Runs ahead of the time as automatic snapshots are taken, and so limits their rate across all instances.
    snapshot_clock timestamptz not null,
    created_at     timestamptz not null,
    updated_at     timestamptz not null
) with (fillfactor = 50, autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_threshold = 500);

-- The encoded state, cut into pages of which a commit rewrites only those that changed. Two versions of a page fit in
-- one block, uncompressed.
create table state_page (
    model_id bigint not null references model on delete cascade,
    page     integer not null,
    bytes    bytea not null,
    primary key (model_id, page)
) with (
    fillfactor = 50,
    autovacuum_vacuum_scale_factor = 0.02,
    autovacuum_vacuum_threshold = 500,
    autovacuum_vacuum_cost_delay = 0,
    autovacuum_analyze_threshold = 100000,
    vacuum_truncate = false
);
alter table state_page alter column bytes set storage plain;

create table snapshot (
    id           bigint generated always as identity primary key,
    model_id     bigint not null references model on delete cascade,
    label        text not null,
    automatic    boolean not null,
    version      bigint not null,
    observations bigint not null,
    created_at   timestamptz not null,
    state        bytea not null,
    unique (model_id, label)
) with (toast.autovacuum_vacuum_scale_factor = 0.05);
-- Coefficients hardly compress, and trying would slow the commit.
alter table snapshot alter column state set storage external;

create table idempotency_key (
    model_id   bigint not null references model on delete cascade,
    key        text collate "C" not null,
    digest     text not null,
    receipt    text not null,
    expires_at timestamptz not null,
    primary key (model_id, key)
);
create index on idempotency_key (expires_at);

create table remembered_row (
    model_id   bigint not null references model on delete cascade,
    id         text collate "C" not null,
    -- Null once the row's label has been learned.
    cells      bytea,
    expires_at timestamptz not null,
    primary key (model_id, id)
);
create index on remembered_row (expires_at);

-- Written in the same transaction as the state that learned the records before it.
create table kafka_offset (
    topic_id    text not null,
    partition   integer not null,
    next_offset bigint not null,
    primary key (topic_id, partition)
) with (fillfactor = 50);
