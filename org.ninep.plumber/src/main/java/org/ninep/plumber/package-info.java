/**
 * The plumber, for other bundles: send it a {@link org.ninep.plumber.Message} through {@link
 * org.ninep.plumber.Plumber}, read a port with a {@link org.ninep.plumber.PlumbPort}, and add rules
 * with {@link org.ninep.plumber.PlumbRules}. A program outside the server uses {@link
 * org.ninep.plumber.RemotePlumber}.
 */
@Export
@Version("1.1.0")
@NullMarked
package org.ninep.plumber;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
