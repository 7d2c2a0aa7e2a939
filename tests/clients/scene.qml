// Each panel leans on one part of Qt Quick's renderer. test_programs.py knows where they are.
import QtQuick
import QtQuick.Window

Window {
    id: window

    readonly property int frameLimit: Number(Qt.application.arguments[Qt.application.arguments.length - 1]) || 600
    property int frames: 0

    visible: true
    color: "#202840"
    onFrameSwapped: if (++frames === frameLimit) Qt.quit()

    Rectangle {
        x: 20; y: 20; width: 180; height: 180; radius: 40
        gradient: Gradient {
            GradientStop { position: 0; color: "#ff0000" }
            GradientStop { position: 1; color: "#0000ff" }
        }
    }

    // A clip that is not upright is drawn into the stencil buffer.
    Item {
        x: 260; y: 50; width: 120; height: 120; rotation: 45; clip: true
        Rectangle { anchors.centerIn: parent; width: 400; height: 400; color: "#00c060" }
    }

    Rectangle { x: 440; y: 20; width: 120; height: 120; color: "#ffffff" }
    Rectangle { x: 500; y: 80; width: 120; height: 120; color: "#ff8000"; opacity: 0.5 }

    // Distance-field glyphs, from an R8 texture.
    Text { x: 20; y: 220; text: "HI Qt Quick"; color: "#ffffff"; font { family: "DejaVu Sans"; pixelSize: 80; bold: true } }

    // A layer is drawn into a texture, and then sampled.
    Rectangle {
        x: 20; y: 350; width: 200; height: 100; color: "#ffd000"; layer.enabled: true
        Rectangle { width: 100; height: 50; color: "#8000c0" }
    }

    Rectangle {
        x: 480; y: 360; width: 80; height: 80; radius: 12; color: "#40c0ff"; antialiasing: true
        RotationAnimation on rotation { from: 0; to: 360; duration: 4000; loops: Animation.Infinite }
    }
}
