/** An application that calls a service, configured in consumer.xml. */
@NullMarked
package io.covey.demo.consumer;

import org.jspecify.annotations.NullMarked;
