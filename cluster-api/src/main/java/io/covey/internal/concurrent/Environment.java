package io.covey.internal.concurrent;

import io.covey.internal.extension.Extensions;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;

/**
 * What one Covey instance lends to its parts, none of which owns or closes any of it.
 *
 * @param clock time and timers
 * @param random safe to share between threads
 * @param callbacks runs the later parts of calls, and so their continuations. Each reference limits
 *     how many of its threads it holds
 * @param blocking gives each task a thread at once, for work that waits, such as on the disk. Each
 *     user limits its own tasks
 * @param control digests registry events and rules
 * @param extensions the instance's extensions
 * @param backlogBytes how many bytes may wait in one place
 */
public record Environment(
    Clock clock,
    RandomGenerator random,
    Executor callbacks,
    Executor blocking,
    ControlQueue control,
    Extensions extensions,
    int backlogBytes) {}
