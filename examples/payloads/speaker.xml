<!-- A BGP speaker for both MCAST-VPN families. -->
<protocol xmlns="http://openconfig.net/yang/network-instance">
  <identifier xmlns:types="http://openconfig.net/yang/policy-types">types:BGP</identifier>
  <name>core</name>
  <bgp xmlns="urn:opendaylight:params:xml:ns:yang:bgp:openconfig-extensions">
    <global>
      <config>
        <as>64500</as>
        <router-id>198.51.100.1</router-id>
      </config>
      <afi-safis>
        <afi-safi><afi-safi-name>IPV4-MCAST-VPN</afi-safi-name></afi-safi>
        <afi-safi><afi-safi-name>IPV6-MCAST-VPN</afi-safi-name></afi-safi>
      </afi-safis>
    </global>
  </bgp>
</protocol>
