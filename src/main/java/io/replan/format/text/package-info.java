/** Bytes to text, in the encodings in which people save files. */
@NullMarked
package io.replan.format.text;

import org.jspecify.annotations.NullMarked;
