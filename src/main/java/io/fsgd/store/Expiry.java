package io.fsgd.store;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Frees the space of expired rows. Readers check the time themselves, so nothing depends on when this runs. */
@Component
public class Expiry {
    private static final Logger LOG = LoggerFactory.getLogger(Expiry.class);
    private static final int ROWS_AT_ONCE = 10_000;

    private final JdbcClient jdbc;

    Expiry(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    @Scheduled(initialDelayString = "1m", fixedDelayString = "1m")
    public void sweep() {
        try {
            delete("idempotency_key", "now()");
            // For one more day, a label that comes too late is told apart from one whose id is unknown.
            delete("remembered_row", "now() - interval '1 day'");
        } catch (DataAccessException e) {
            LOG.warn(
                    "Expired rows stay until the next sweep: {}",
                    e.getMostSpecificCause().toString());
        }
    }

    private void delete(String table, String before) {
        String sql = """
                delete from %1$s where ctid = any (array(
                    select ctid from %1$s where expires_at < %2$s limit %3$s for update skip locked))""".formatted(table, before, ROWS_AT_ONCE);
        int deleted;
        do {
            deleted = jdbc.sql(sql).update();
        } while (deleted == ROWS_AT_ONCE);
    }
}
