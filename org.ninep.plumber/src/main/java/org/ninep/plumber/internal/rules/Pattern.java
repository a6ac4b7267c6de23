package org.ninep.plumber.internal.rules;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Attributes;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.Match;
import org.ninep.plumber.internal.regexp.Regexp;
import org.ninep.protocol.NinepException;

/** What a rule tests or rewrites. */
public sealed interface Pattern {
  /** The cost of a pattern that looks at the file system. */
  long BLOCKS = Integer.MAX_VALUE;

  /** Tests or rewrites the message, and returns whether the rule set goes on. */
  boolean apply(Scope scope) throws NinepException;

  /** Returns a bound on the steps that {@link #apply} takes, or {@link #BLOCKS}. */
  long cost(Scope scope);

  /** Does what it can of {@link #apply} within some steps, for the thread that will do the rest. */
  default void anticipate(Scope scope, long steps) throws NinepException {}

  /** Returns whether it changes the message. */
  default boolean rewrites() {
    return this instanceof Assign
        || this instanceof Replace
        || this instanceof Add
        || this instanceof Delete;
  }

  /** Says what was found, just after {@link #apply} has returned false. */
  default String failure(Scope scope) throws NinepException {
    throw new IllegalStateException("a rewrite cannot fail");
  }

  /** Returns the argument as it was fixed when the rule was read; empty if it was not. */
  default String fixedArgument() {
    return "";
  }

  /** What a predicate looks at. */
  sealed interface Subject {
    Text text(Scope scope) throws NinepException;

    /** Returns a bound on the length of the text. */
    long bound(Scope scope);
  }

  /** A field of the message. */
  record OfField(Field field) implements Subject {
    @Override
    public Text text(Scope scope) {
      return scope.message.get(field);
    }

    @Override
    public long bound(Scope scope) {
      return text(scope).length();
    }

    @Override
    public String toString() {
      return field.toString();
    }
  }

  /** The object {@code arg}: the rule's own argument. */
  record OfArgument(Template argument) implements Subject {
    @Override
    public Text text(Scope scope) throws NinepException {
      return scope.expand(argument);
    }

    @Override
    public long bound(Scope scope) {
      return scope.bound(argument);
    }

    @Override
    public String toString() {
      return "arg";
    }
  }

  /** The verb {@code is}. */
  record Is(Subject subject, Text expected) implements Pattern {
    @Override
    public boolean apply(Scope scope) throws NinepException {
      return subject.text(scope).equals(expected);
    }

    @Override
    public long cost(Scope scope) {
      return 1 + subject.bound(scope);
    }

    @Override
    public String fixedArgument() {
      return expected.toString();
    }

    @Override
    public String failure(Scope scope) throws NinepException {
      return subject + " is " + subject.text(scope).excerpt();
    }
  }

  /** The verb {@code matches}. */
  record Matches(Subject subject, Regexp regexp) implements Pattern {
    @Override
    public boolean apply(Scope scope) throws NinepException {
      if (!clicked(scope)) {
        return scope.matched(regexp.matchAll(subject.text(scope)));
      }
      return scope.selected(aroundClick(scope));
    }

    @Override
    public long cost(Scope scope) {
      return regexp.cost(subject.bound(scope));
    }

    @Override
    public String fixedArgument() {
      return regexp.toString();
    }

    @Override
    public String failure(Scope scope) throws NinepException {
      String text = subject.text(scope).excerpt();
      if (!clicked(scope)) {
        return subject + " is " + text;
      }
      Match match = aroundClick(scope);
      return match == null || scope.selection == null
          ? "nothing matches at the click in " + text
          : "it selects %s, but an earlier pattern selected %s"
              .formatted(match.group(0).excerpt(), scope.selection.group(0).excerpt());
    }

    private boolean clicked(Scope scope) {
      return subject instanceof OfField of
          && of.field() == Field.DATA
          && scope.message.click() != Draft.NO_CLICK;
    }

    private @Nullable Match aroundClick(Scope scope) {
      int click = scope.message.click();
      return click == Draft.MISSED
          ? null
          : regexp.matchAround(scope.message.get(Field.DATA), click);
    }
  }

  /** The verb {@code contains}. A {@link PieceSearch} finds the piece that it takes. */
  record Contains(Regexp regexp) implements Pattern {
    @Override
    public boolean apply(Scope scope) throws NinepException {
      scope.takePiece();
      return true;
    }

    @Override
    public long cost(Scope scope) {
      return BLOCKS;
    }

    @Override
    public String fixedArgument() {
      return regexp.toString();
    }
  }

  /** The verbs {@code findfile}, {@code findsource} and {@code finddir}. */
  record Find(Template name, Template folders, FileKind kind) implements Pattern {
    @Override
    public boolean apply(Scope scope) throws NinepException {
      Text wdir = scope.message.get(Field.WDIR);
      return scope.found(
          scope.finder().find(scope.expand(name), scope.expand(folders), wdir, kind),
          kind == FileKind.DIRECTORY);
    }

    @Override
    public long cost(Scope scope) {
      return BLOCKS;
    }

    @Override
    public String failure(Scope scope) throws NinepException {
      Text sought = scope.finder().spelledOut(scope.expand(name));
      String none = "there is no " + kind + " ";
      if (sought.startsWith('/')) {
        return none + sought.excerpt();
      } else if (!folders.parts().isEmpty()) {
        return none + sought.excerpt() + " in " + scope.expand(folders).excerpt();
      }
      return scope.message.get(Field.WDIR).startsWith('/')
          ? none + scope.resolve(sought).excerpt()
          : none + sought.excerpt() + ", since wdir is not absolute";
    }
  }

  /** The verbs {@code isfile} and {@code isdir}. */
  record Exists(Subject subject, boolean directory) implements Pattern {
    @Override
    public boolean apply(Scope scope) throws NinepException {
      Text path = scope.sought != null ? scope.sought : scope.resolve(subject.text(scope));
      scope.sought = null;
      return scope.find(path, directory);
    }

    /** The worker is the slower of the two threads, so it is left little but the stat. */
    @Override
    public void anticipate(Scope scope, long steps) throws NinepException {
      if (subject.bound(scope) <= steps) {
        scope.sought = scope.resolve(subject.text(scope));
      }
    }

    @Override
    public long cost(Scope scope) {
      return BLOCKS;
    }

    @Override
    public String failure(Scope scope) throws NinepException {
      Text path = scope.resolve(subject.text(scope));
      return "there is no " + (directory ? "directory " : "file ") + path.excerpt();
    }
  }

  /** The verb {@code set}. */
  record Assign(Subject subject, Template value) implements Pattern {
    @Override
    public boolean apply(Scope scope) throws NinepException {
      if (subject instanceof OfField of) {
        scope.set(of.field(), of.field() == Field.ATTR ? scope.pairs(value) : scope.expand(value));
      }
      return true;
    }

    @Override
    public long cost(Scope scope) {
      return scope.bound(value);
    }
  }

  /** The verb {@code replace}. */
  record Replace(Text old, Template with) implements Pattern {
    @Override
    public boolean apply(Scope scope) throws NinepException {
      scope.replaceInData(old, scope.expand(with));
      return true;
    }

    @Override
    public long cost(Scope scope) {
      return (1L + scope.message.size()) * (old.length() + scope.bound(with));
    }
  }

  /** The verb {@code add}. */
  record Add(List<Template> words) implements Pattern {
    @Override
    public boolean apply(Scope scope) throws NinepException {
      List<Text> lists = new ArrayList<>();
      lists.add(scope.message.get(Field.ATTR));
      for (Template word : words) {
        lists.add(scope.pairs(word));
      }
      scope.set(Field.ATTR, Attributes.join(lists));
      return true;
    }

    @Override
    public long cost(Scope scope) {
      long cost = scope.message.size();
      for (Template word : words) {
        cost += scope.bound(word);
      }
      return cost;
    }
  }

  /** The verb {@code delete}. */
  record Delete(Template name) implements Pattern {
    @Override
    public boolean apply(Scope scope) throws NinepException {
      scope.set(Field.ATTR, Attributes.delete(scope.message.get(Field.ATTR), scope.expand(name)));
      return true;
    }

    @Override
    public long cost(Scope scope) {
      return scope.message.size() + scope.bound(name);
    }
  }
}
