/** What bin/demo runs. It drives the example from outside, and is no part of it. */
@NullMarked
package io.covey.demo.tour;

import org.jspecify.annotations.NullMarked;
