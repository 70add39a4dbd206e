-- The training rows that a model keeps are large, and nearly always only grow. So they are stored apart from the rest of
-- its state, in parts that are written once, and that a reader who only predicts leaves where they are.
-- A part belongs to the model's versions from the one that added it up to the one before that which dropped it.
create table kept_part (
    model_id bigint not null references model on delete cascade,
    position integer not null,
    added    bigint not null,
    dropped  bigint,
    -- The size of the bytes with their numbers unpacked, by which a reader reserves memory before it loads them.
    unpacked integer not null,
    bytes    bytea not null,
    primary key (model_id, position, added)
) with (toast.autovacuum_vacuum_scale_factor = 0.05, toast.vacuum_truncate = false);
-- Their numbers are packed already, and trying to compress them would slow the commit.
alter table kept_part alter column bytes set storage external;

-- As in kept_part. It is null for a record that is not packed.
alter table state_record add column unpacked integer;
