package io.covey.integration;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;

/** Marks tests with a Nacos server, which only {@code -Pmatrix} builds. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExtendWith(NetworkGuard.class)
@EnabledIfSystemProperty(named = "covey.matrix", matches = "true")
@interface NeedsNacos {}
