<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.ui.startup">
    <startup class="org.ninep.eclipse.internal.EditPortStartup"/>
  </extension>

  <extension point="org.eclipse.ui.commands">
    <command id="org.ninep.eclipse.plumb" name="Plumb" categoryId="org.eclipse.ui.category.navigate"
        description="Send the selection, or the text at the caret, to the plumber"
        defaultHandler="org.ninep.eclipse.internal.PlumbHandler"/>
  </extension>

  <extension point="org.eclipse.ui.bindings">
    <key commandId="org.ninep.eclipse.plumb" sequence="M1+M3+O"
        schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
  </extension>

  <extension point="org.eclipse.ui.menus">
    <menuContribution locationURI="menu:navigate?after=open.ext">
      <command commandId="org.ninep.eclipse.plumb" mnemonic="m"/>
    </menuContribution>
    <menuContribution locationURI="popup:org.eclipse.ui.popup.any?after=additions">
      <command commandId="org.ninep.eclipse.plumb">
        <visibleWhen>
          <with variable="activeMenuSelection">
            <instanceof value="org.eclipse.jface.text.ITextSelection"/>
          </with>
        </visibleWhen>
      </command>
    </menuContribution>
  </extension>
</plugin>
