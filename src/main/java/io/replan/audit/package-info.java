/** The records of a shop's hash chain, and the check of an exported history. It needs no servers. */
@NullMarked
package io.replan.audit;

import org.jspecify.annotations.NullMarked;
