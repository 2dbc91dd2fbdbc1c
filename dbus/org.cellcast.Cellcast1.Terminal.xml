<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
 "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node name="/org/cellcast/Cellcast1">
  <!--
    Raw pages for terminal equipment (CBF 11), whatever the user's switch and list say.
    Subscribe needs the polkit action org.cellcast.control.
  -->
  <interface name="org.cellcast.Cellcast1.Terminal">
    <!--
      Replaces the caller's selection: any identifiers, written like "50,4370-4399", in at most
      256 ranges. The caller also gets the class 3 pages of the user's active channels (CBF 24),
      so the empty string selects just those. At most 32 callers at a time.
    -->
    <method name="Subscribe">
      <arg name="channels" type="s" direction="in"/>
    </method>

    <!-- Ends the caller's subscription, as leaving the bus does. -->
    <method name="Unsubscribe"/>

    <!--
      Sent to each subscriber alone, for every PDU, repeats too:
      Pdu ay, Channel q, Serial q, Dcs y, Time x, Modem s, Injected b.
    -->
    <signal name="Page">
      <arg name="page" type="a{sv}"/>
    </signal>
  </interface>
</node>
