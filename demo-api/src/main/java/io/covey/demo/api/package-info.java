/** What the demo's provider and consumer share: plain interfaces, with no trace of Covey. */
@NullMarked
package io.covey.demo.api;

import org.jspecify.annotations.NullMarked;
