/** The files of plumber(4). Their methods run on the thread that serves every client. */
@NullMarked
package org.ninep.plumber.internal.tree;

import org.jspecify.annotations.NullMarked;
