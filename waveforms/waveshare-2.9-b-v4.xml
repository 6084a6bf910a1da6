<?xml version="1.0" encoding="UTF-8"?>
<!-- Starting points for the waveshare-2.9-b-v4, not yet tried on glass.
     Try them with wfprog show before any burn.
     The OTP holds one waveform for each display mode; otp="no" marks the rest. -->
<waveforms format="1" chip="ssd1680a" panel="waveshare-2.9-b-v4">
  <!-- vsh1 drives towards black and vsl towards white. vcom differs from panel to panel:
       measure it with wfprog vcom sense. -->
  <voltages vgh="20" vsh1="15" vsh2="5" vsl="-15" vcom="-1"/>

  <!-- Black, white and red. Red gains little from warmth, so one band serves all above 20 C. -->
  <waveform name="colour" kind="colour">
    <band above="-128" upto="5" from="room" scale="3.06"/>
    <band above="5" upto="10" from="room" scale="2.35"/>
    <band above="10" upto="15" from="room" scale="1.82"/>
    <band above="15" upto="20" from="room" scale="1.42"/>
    <!-- Timed for 25 C. The other bands follow any change to this one. -->
    <band id="room" above="20" upto="127" rate="50">
      <!-- Drive away from the target, to pay in advance for the last two groups. -->
      <group>
        <phase frames="48" black="vsl" white="vsh1" red="vsl"/>
      </group>
      <!-- Shake slowly, then quickly, to part the three pigments. -->
      <group repeat="4">
        <phase frames="22" black="vsh1" white="vsh1" red="vsh1"/>
        <phase frames="22" black="vsl" white="vsl" red="vsl"/>
      </group>
      <group repeat="9">
        <phase frames="4" black="vsh1" white="vsh1" red="vsh1"/>
        <phase frames="4" black="vsl" white="vsl" red="vsl"/>
      </group>
      <!-- Write black and white. -->
      <group>
        <phase frames="48" black="vsh1" white="vsl"/>
      </group>
      <!-- Raise red with the weak rail, knocking black back each time. If the red is
           brown, lower vsh2; if it is pale, raise it. Then run wf balance. -->
      <group repeat="6">
        <phase frames="4" red="vsl"/>
        <phase frames="36" red="vsh2"/>
        <phase frames="2"/>
      </group>
    </band>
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
        <phase frames="51" b2w="vsl" w2b="vsh1"/>
        <phase frames="3"/>
      </group>
    </band>
    <band above="30" upto="35" from="room" scale="0.714"/>
    <band above="35" upto="126" from="room" scale="0.576"/>
    <!-- The sensor's reset value, for drivers that never measure. -->
    <band above="126" upto="127" from="room"/>
  </waveform>

  <!-- Black and white only, for pictures with no red. Clear the red plane first. -->
  <waveform name="full" kind="full" otp="no">
    <band above="-128" upto="5" from="room" scale="1.93"/>
    <band above="5" upto="10" from="room" scale="1.65"/>
    <band above="10" upto="15" from="room" scale="1.42"/>
    <band above="15" upto="20" from="room" scale="1.23"/>
    <!-- Timed for 25 C. The other bands follow any change to this one. -->
    <band id="room" above="20" upto="30" rate="50">
      <!-- Drive away from the target, to pay in advance for the last group. -->
      <group>
        <phase frames="39" black="vsl" white="vsh1"/>
        <phase frames="3"/>
      </group>
      <!-- Shake the old picture out. More repeats leave less of a ghost. -->
      <group repeat="3">
        <phase frames="17" black="vsh1" white="vsh1"/>
        <phase frames="17" black="vsl" white="vsl"/>
      </group>
      <!-- Write the picture, then rest at 0 V. -->
      <group>
        <phase frames="39" black="vsh1" white="vsl"/>
        <phase frames="3"/>
      </group>
    </band>
    <band above="30" upto="35" from="room" scale="0.82"/>
    <band above="35" upto="127" from="room" scale="0.723"/>
  </waveform>
</waveforms>
