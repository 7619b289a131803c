/**
 * The {@code covey} command: one class for each subcommand, and what they share. Not for
 * applications.
 */
@NullMarked
package io.covey.cli.internal;

import org.jspecify.annotations.NullMarked;
