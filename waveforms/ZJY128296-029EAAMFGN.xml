<?xml version="1.0" encoding="UTF-8"?>
<!-- Starting points for the ZJY128296-029EAAMFGN, not yet tried on glass.
     Try them with wfprog show before any burn.
     The OTP holds one waveform for each display mode; otp="no" marks the rest. -->
<waveforms format="1" chip="ssd1680" panel="ZJY128296-029EAAMFGN">
  <!-- vsh1 drives towards black and vsl towards white. vcom differs from panel to panel:
       measure it with wfprog vcom sense. -->
  <voltages vgh="20" vsh1="15" vsh2="5" vsl="-15" vcom="-1"/>

  <!-- Clears ghosts and writes black and white. It saturates the ink, so its times follow a
       gentler law (20 kJ/mol) than the others. -->
  <waveform name="full" kind="full">
    <band above="-128" upto="5" from="room" scale="1.93"/>
    <band above="5" upto="10" from="room" scale="1.65"/>
    <band above="10" upto="15" from="room" scale="1.42"/>
    <band above="15" upto="20" from="room" scale="1.23"/>
    <!-- Timed for 25 C. The other bands follow any change to this one. -->
    <band id="room" above="20" upto="30" rate="50">
      <!-- Drive away from the target, to pay in advance for the last group. -->
      <group>
        <phase frames="26" black="vsl" white="vsh1"/>
        <phase frames="2"/>
      </group>
      <!-- Shake the old picture out. More repeats leave less of a ghost. -->
      <group repeat="3">
        <phase frames="11" black="vsh1" white="vsh1"/>
        <phase frames="11" black="vsl" white="vsl"/>
      </group>
      <!-- Write the picture, then rest at 0 V. -->
      <group>
        <phase frames="26" black="vsh1" white="vsl"/>
        <phase frames="2"/>
      </group>
    </band>
    <band above="30" upto="35" from="room" scale="0.82"/>
    <band above="35" upto="40" from="room" scale="0.723"/>
    <band above="40" upto="45" from="room" scale="0.639"/>
    <band above="45" upto="127" from="room" scale="0.568"/>
    <!-- The sensor's reset value, for drivers that never measure. -->
    <band above="127" upto="127.9375" from="room"/>
  </waveform>

  <!-- Changes pixels with no flash. The old picture must be in the old plane. -->
  <waveform name="fast" kind="partial">
    <band above="-128" upto="5" from="room" scale="3.06"/>
    <band above="5" upto="10" from="room" scale="2.35"/>
    <band above="10" upto="15" from="room" scale="1.82"/>
    <band above="15" upto="20" from="room" scale="1.42"/>
    <!-- Timed for 25 C. The other bands follow any change to this one. -->
    <band id="room" above="20" upto="30" rate="100">
      <!-- Drive only the pixels that change, equally both ways, then rest at 0 V.
           Fewer frames are faster but paler. Run a full refresh now and then. -->
      <group>
        <phase frames="34" b2w="vsl" w2b="vsh1"/>
        <phase frames="2"/>
      </group>
    </band>
    <band above="30" upto="35" from="room" scale="0.714"/>
    <band above="35" upto="40" from="room" scale="0.576"/>
    <band above="40" upto="45" from="room" scale="0.467"/>
    <band above="45" upto="127" from="room" scale="0.382"/>
    <!-- The sensor's reset value, for drivers that never measure. -->
    <band above="127" upto="127.9375" from="room"/>
  </waveform>

  <!-- Four greys. They are the most sensitive to temperature and to the glass: adjust them
       with wfprog sweep, wf fit and wf tune. -->
  <waveform name="grey" kind="grey" otp="no">
    <band above="-128" upto="5" from="room" scale="3.06"/>
    <band above="5" upto="10" from="room" scale="2.35"/>
    <band above="10" upto="15" from="room" scale="1.82"/>
    <band above="15" upto="20" from="room" scale="1.42"/>
    <!-- Timed for 25 C. The other bands follow any change to this one. -->
    <band id="room" above="20" upto="30" rate="100">
      <!-- Tables are named by a pixel's bits in the old and new planes:
           ram00 is black, ram01 dark grey, ram10 light grey and ram11 white.
           The first group mirrors the last, to pay for it: change them together. -->
      <group>
        <phase frames="6" ram00="vsl" ram01="vsl" ram10="vsl"/>
        <phase frames="7" ram00="vsl" ram01="vsl"/>
        <phase frames="23" ram00="vsl"/>
      </group>
      <!-- Erase to white, so that every grey starts from the same place. -->
      <group repeat="2">
        <phase frames="38" ram00="vsh1" ram01="vsh1" ram10="vsh1" ram11="vsh1"/>
        <phase frames="38" ram00="vsl" ram01="vsl" ram10="vsl" ram11="vsl"/>
      </group>
      <!-- Darken in steps: A sets the light grey, B the dark grey, and C black. -->
      <group>
        <phase frames="6" ram00="vsh1" ram01="vsh1" ram10="vsh1"/>
        <phase frames="7" ram00="vsh1" ram01="vsh1"/>
        <phase frames="23" ram00="vsh1"/>
        <phase frames="2"/>
      </group>
    </band>
    <band above="30" upto="35" from="room" scale="0.714"/>
    <band above="35" upto="40" from="room" scale="0.576"/>
    <band above="40" upto="45" from="room" scale="0.467"/>
    <band above="45" upto="127" from="room" scale="0.382"/>
  </waveform>
</waveforms>
