/** Shops and events from files as people save them: any usual encoding, and benchmark instances. */
@NullMarked
package io.replan.format.file;

import org.jspecify.annotations.NullMarked;
