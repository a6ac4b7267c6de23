package org.ninep.eclipse.internal;

import java.util.List;
import java.util.Optional;
import org.eclipse.core.commands.AbstractHandler;
import org.eclipse.core.commands.ExecutionEvent;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.ICoreRunnable;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.custom.StyledText;
import org.eclipse.swt.widgets.Control;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.IWorkbenchPart;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.handlers.HandlerUtil;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.Message;
import org.ninep.plumber.RemotePlumber;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Remote;

/** The Plumb command. It takes the text on the UI thread, and sends it from a job. */
public final class PlumbHandler extends AbstractHandler {
  /** How the refusal begins, from ninep's plumber and from plan9port's. */
  private static final String NO_RULE = "no matching plumb rule";

  @Override
  public @Nullable Object execute(ExecutionEvent event) {
    IWorkbench workbench = PlatformUI.getWorkbench();
    IWorkbenchPart part = HandlerUtil.getActivePart(event);
    Window window = new Window(workbench);
    // Every kind of text editor and console draws its text in this one kind of widget.
    Control focus = workbench.getDisplay().getFocusControl();
    Control control = focus instanceof StyledText ? focus : Adapters.adapt(part, Control.class);
    if (control instanceof StyledText text) {
      Message message = pointedAt(text);
      List<String> directories = Directories.of(part, HandlerUtil.getActiveEditor(event));
      window.clear();
      ICoreRunnable sending = monitor -> send(message, directories, window);
      Job.createSystem("Plumb", sending).schedule();
    } else {
      window.complain("put the caret in a text editor or a console first");
    }
    return null;
  }

  private static Message pointedAt(StyledText text) {
    String selected = text.getSelectionText();
    if (!selected.isEmpty()) {
      return PointedText.selection(selected);
    }
    int line = text.getLineAtOffset(text.getCaretOffset());
    return PointedText.caret(
        text.getLine(line), text.getCaretOffset() - text.getOffsetAtLine(line));
  }

  /** Tries each directory until a rule takes the message, and then each without the click. */
  private static void send(Message message, List<String> directories, Window window) {
    try (RemotePlumber plumber = new RemotePlumber(Remote.local().withObserver(cause -> {}))) {
      Optional<String> complaint = send(plumber, message, directories);
      if (complaint.orElse("").startsWith(NO_RULE) && message.attribute("click").isPresent()) {
        complaint = send(plumber, message.withAttributes(List.of()), directories);
      }
      complaint.ifPresent(window::complain);
    }
  }

  /** Returns why the message was not taken. A rule's own failure says more than that none fits. */
  private static Optional<String> send(
      RemotePlumber plumber, Message message, List<String> directories) {
    String complaint = NO_RULE;
    for (String directory : directories) {
      try {
        plumber.send(message.withWdir(directory));
        return Optional.empty();
      } catch (NinepException e) {
        if (!plumber.isConnected()) {
          return Optional.of("no plumber: start ninep (" + e.getMessage() + ")");
        } else if (e.getCause() != null) {
          // Not a refusal, such as a timeout: the message may yet be delivered.
          return Optional.of(e.getMessage());
        } else if (complaint.startsWith(NO_RULE)) {
          complaint = e.getMessage();
        }
      }
    }
    return Optional.of(complaint);
  }
}
