package io.covey.internal.concurrent;

import io.covey.internal.extension.Extensions;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;

/**
 * What one Covey instance lends to its parts, none of which owns or closes any of it.
 *
 * @param clock time and timers
 * @param random safe to share between threads
 * @param callbacks runs the continuations of calls, which may be user code and may block; it never
 *     rejects a task, as the number of pending calls already bounds its queue
 * @param control digests registry events and rules, one task at a time and in order
 * @param extensions the instance's extensions
 */
public record Environment(
    Clock clock,
    RandomGenerator random,
    Executor callbacks,
    Executor control,
    Extensions extensions) {}
