package org.example.notes;

import org.ninep.protocol.file.ControlFile;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.TreeName;
import org.ninep.registry.RegistryEntry;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Serves the notebook as {@code /notes}, and says so in the registry. */
@Component
@TreeName("notes")
@RegistryEntry(
    name = "notes",
    attributes = {"kind=notebook", "tree=/notes"})
public final class NoteTree implements FileTree {
  private final Node root;

  /** Makes the files. Only the count is for anyone but the user that the server runs as. */
  @Activate
  public NoteTree(@Reference Notebook notebook) {
    root =
        Node.directory(
            "/",
            Node.text(Stats.file("all", 0400), notebook::all),
            Node.text("count", () -> notebook.count() + "\n"),
            notebook.added(),
            new ControlFile("ctl")
                .on("add TEXT...", (user, words) -> notebook.add(String.join(" ", words)))
                .on("clear", (user, words) -> notebook.clear()));
  }

  @Override
  public Node root() {
    return root;
  }
}
