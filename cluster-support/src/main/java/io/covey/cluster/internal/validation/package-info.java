/** Bean Validation of a call's arguments. */
@NullMarked
package io.covey.cluster.internal.validation;

import org.jspecify.annotations.NullMarked;
