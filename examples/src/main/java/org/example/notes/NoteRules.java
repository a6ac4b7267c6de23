package org.example.notes;

import org.ninep.plumber.PlumbRules;
import org.ninep.plumber.RulesName;
import org.osgi.service.component.annotations.Component;

/** Sends {@code note: some text} to the notebook, unless one of the user's own rules takes it. */
@Component
@RulesName("notes")
public final class NoteRules implements PlumbRules {
  @Override
  public String rules() {
    return """
        type is text
        data matches 'note: *(.+)'
        data set $1
        plumb to notes
        """;
  }
}
