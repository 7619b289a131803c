/** What an application declares, whatever the format it is written in. Knows nothing of Spring. */
@NullMarked
package io.covey.spring.internal.model;

import org.jspecify.annotations.NullMarked;
