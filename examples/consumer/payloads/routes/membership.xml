<mvpn-route xmlns="urn:opendaylight:params:xml:ns:yang:bgp:mvpn:ipv4">
  <route-key>blue-vpn</route-key>
  <path-id>0</path-id>
  <intra-as-i-pmsi-a-d>
    <route-distinguisher>198.51.100.1:20</route-distinguisher>
    <orig-route-ip>198.51.100.1</orig-route-ip>
  </intra-as-i-pmsi-a-d>
  <attributes>
    <origin><value>igp</value></origin>
    <ipv4-next-hop><global>198.51.100.1</global></ipv4-next-hop>
  </attributes>
  <order xmlns="urn:example:acme-mvpn">
    <ticket>NET-1042</ticket>
  </order>
</mvpn-route>
