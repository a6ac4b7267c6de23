package org.ninep.eclipse.internal;

import java.io.File;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.debug.core.DebugPlugin;
import org.eclipse.debug.core.model.IProcess;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IURIEditorInput;
import org.eclipse.ui.IWorkbenchPart;
import org.eclipse.ui.console.IConsoleView;
import org.eclipse.ui.console.TextConsole;
import org.eclipse.ui.ide.ResourceUtil;
import org.jspecify.annotations.Nullable;

/** The directories that a file name in an editor or a console may be relative to. */
final class Directories {
  /** IDebugUIConstants.ATTR_CONSOLE_PROCESS, which is not worth requiring the debugger's UI for. */
  private static final String CONSOLE_PROCESS = "org.eclipse.debug.ui.ATTR_CONSOLE_PROCESS";

  private Directories() {}

  /** Returns at least one, the likeliest first. It runs on the UI thread, and reads no disk. */
  static List<String> of(@Nullable IWorkbenchPart part, @Nullable IEditorPart editor) {
    List<String> found = new ArrayList<>();
    if (part instanceof IConsoleView view
        && view.getConsole() instanceof TextConsole console
        && console.getAttribute(CONSOLE_PROCESS) instanceof IProcess process) {
      String directory = process.getAttribute(DebugPlugin.ATTR_WORKING_DIRECTORY);
      if (directory != null) {
        found.add(directory);
      }
    }
    if (editor != null) {
      if (editor.getEditorInput() instanceof IURIEditorInput input && isLocal(input.getURI())) {
        found.add(new File(input.getURI().getPath()).getParent());
      }
      IResource file = ResourceUtil.getResource(editor.getEditorInput());
      if (file != null && file.getProject().getLocation() != null) {
        found.add(file.getProject().getLocation().toOSString());
      }
    }
    found.add(ResourcesPlugin.getWorkspace().getRoot().getLocation().toOSString());
    return found.stream().distinct().toList();
  }

  private static boolean isLocal(@Nullable URI uri) {
    return uri != null && "file".equals(uri.getScheme());
  }
}
