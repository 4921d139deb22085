<!-- Moves one customer flow to a PIM-SSM tunnel of its own. -->
<mvpn-route xmlns="urn:opendaylight:params:xml:ns:yang:bgp:mvpn:ipv4">
  <route-key>news-channel</route-key>
  <path-id>0</path-id>
  <s-pmsi-a-d>
    <route-distinguisher>198.51.100.1:7</route-distinguisher>
    <multicast-source>203.0.113.20</multicast-source>
    <c-g-address>232.1.1.7</c-g-address>
    <orig-route-ip>198.51.100.1</orig-route-ip>
  </s-pmsi-a-d>
  <attributes>
    <origin><value>igp</value></origin>
    <ipv4-next-hop><global>198.51.100.1</global></ipv4-next-hop>
    <pmsi-tunnel>
      <leaf-information-required>false</leaf-information-required>
      <pim-ssm-tree>
        <p-address>198.51.100.1</p-address>
        <p-multicast-group>232.255.0.7</p-multicast-group>
      </pim-ssm-tree>
    </pmsi-tunnel>
  </attributes>
</mvpn-route>
