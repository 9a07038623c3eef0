package io.replan.service;

import io.replan.kafka.Brokers;
import io.replan.kafka.EventSender;
import io.replan.kafka.KafkaClients;
import io.replan.kafka.Publisher;
import io.replan.kafka.Seal;
import io.replan.kafka.Topics;
import io.replan.live.Reviser;
import io.replan.solver.Planner;
import io.replan.store.Database;
import io.replan.store.Deployment;
import io.replan.store.Inbox;
import io.replan.store.Leases;
import io.replan.store.Offsets;
import io.replan.store.Outbox;
import io.replan.store.ShopStore;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.UUID;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;
import org.jdbi.v3.core.Jdbi;

/** Makes beans of the classes that know nothing of Quarkus. */
@Singleton
final class Parts {
    @Produces
    @Singleton
    Jdbi jdbi(DataSource source) {
        return Jdbi.create(source);
    }

    @Produces
    @Singleton
    Database database(Jdbi jdbi) {
        return new Database(jdbi, UUID.randomUUID());
    }

    @Produces
    @Singleton
    Inbox inbox(Database database) {
        return new Inbox(database);
    }

    @Produces
    @Singleton
    ShopStore shopStore(Database database) {
        return new ShopStore(database);
    }

    @Produces
    @Singleton
    Outbox outbox(Database database) {
        return new Outbox(database);
    }

    @Produces
    @Singleton
    Leases leases(Database database) {
        return new Leases(database);
    }

    @Produces
    @Singleton
    Planner planner(Metrics metrics) {
        return new Planner((shop, failure) -> {
            metrics.solverFailed();
            Logger.getLogger(Planner.class)
                    .errorf(failure, "%s: a solver failed, so the repaired plan stands", Committer.names(shop, null));
        });
    }

    @Produces
    @Singleton
    Reviser reviser(Planner planner) {
        return new Reviser(planner);
    }

    @Produces
    @Singleton
    Topics topics(Config config) {
        return Topics.from(config);
    }

    @Produces
    @Singleton
    KafkaClients kafkaClients(Config config) {
        return KafkaClients.from(config);
    }

    @Produces
    @Singleton
    EventSender eventSender(KafkaClients clients, Topics topics, Seal seal) {
        return new EventSender(clients, topics, seal);
    }

    @Produces
    @Singleton
    Publisher publisher(KafkaClients clients, Topics topics) {
        return new Publisher(clients, topics);
    }

    @Produces
    @Singleton
    Offsets offsets(Database database, Topics topics) {
        return new Offsets(database, topics.events());
    }

    @Produces
    @Singleton
    Deployment deployment(Database database) {
        return new Deployment(database);
    }

    @Produces
    @Singleton
    Seal seal(Deployment deployment) {
        return new Seal(deployment.sealKey());
    }

    @Produces
    @Singleton
    Brokers brokers(KafkaClients clients, Topics topics) {
        return new Brokers(clients, topics, Duration.ofSeconds(5));
    }

    void close(@Disposes Brokers brokers) {
        brokers.close();
    }

    void close(@Disposes Publisher publisher) {
        publisher.close();
    }

    void close(@Disposes EventSender sender) {
        sender.close();
    }
}
