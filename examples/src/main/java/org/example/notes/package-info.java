/** A notebook: plumb {@code note: some text}, and read it back from {@code /notes/all}. */
@NullMarked
package org.example.notes;

import org.jspecify.annotations.NullMarked;
